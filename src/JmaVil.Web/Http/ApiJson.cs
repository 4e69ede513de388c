using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Grib;

namespace JmaVil.Web.Http;

/// <summary>How the API writes JSON.</summary>
internal static class ApiJson
{
    public const string GeoJsonType = "application/geo+json";

    /// <summary>Options are slow to make, and clients may name any of 1,681 offsets. So those of the last few zones are kept.</summary>
    private static readonly BoundedCache<string, JsonSerializerOptions> ByZone = new(limit: 16);

    /// <summary>The same options that the framework's results write with. Times are in UTC.</summary>
    public static JsonSerializerOptions Options { get; } = Configure(new(JsonSerializerDefaults.Web), Zone.Utc);

    /// <summary>The options that write times in a zone.</summary>
    public static JsonSerializerOptions In(Zone? asked)
    {
        if (asked is not { } zone || zone == Zone.Utc)
        {
            return Options;
        }

        var key = $"{zone.Offset}";
        if (ByZone.Peek(key) is not { } options)
        {
            options = Configure(new(JsonSerializerDefaults.Web), zone);
            ByZone.Add(key, options, size: 1);
        }

        return options;
    }

    public static void AddApiJson(this IServiceCollection services) =>
        services.ConfigureHttpJsonOptions(json => Configure(json.SerializerOptions, Zone.Utc));

    public static string Hex(ulong flags) => flags.ToString("x16", CultureInfo.InvariantCulture);

    private static JsonSerializerOptions Configure(JsonSerializerOptions options, Zone zone)
    {
        // Otherwise the API document describes each number as "number or string".
        options.NumberHandling = JsonNumberHandling.Strict;

        // Japanese stays readable. Every answer is marked nosniff, so none is taken for HTML.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        options.Converters.Add(new FlagsAsHex());
        options.Converters.Add(new TimeConverter(zone));
        options.TypeInfoResolver = new DefaultJsonTypeInfoResolver
        {
            Modifiers = { NoticePlace.WriteStagesTogether, OmitOptionalNulls, PlaceRadar.WriteInline },
        };
        return options;
    }

    /// <summary>
    /// An optional member is left out while it is null: a constructor's parameter with a default, or a property that is set later.
    /// Any other member is always written. So is each field of a GRIB header, where null stands for GRIB's "missing".
    /// </summary>
    private static void OmitOptionalNulls(JsonTypeInfo type)
    {
        if (type.Type.Assembly == typeof(GridDefinition).Assembly)
        {
            return;
        }

        foreach (var property in type.Properties)
        {
            var isOptional = property.AssociatedParameter?.HasDefaultValue ?? (property.Set is not null && !property.IsRequired);
            if (isOptional && property.IsGetNullable)
            {
                property.ShouldSerialize ??= (_, value) => value is not null;
            }
        }
    }

    /// <summary>Writes whole seconds.</summary>
    private sealed class TimeConverter(Zone zone) : JsonConverter<DateTime>
    {
        public override DateTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Instant.Parse("time", reader.GetString() ?? "", zone: null).Last;

        public override void Write(Utf8JsonWriter writer, DateTime value, JsonSerializerOptions options)
        {
            var time = Instant.WholeSeconds(value);
            if (zone == Zone.Utc)
            {
                writer.WriteStringValue(time);
            }
            else
            {
                writer.WriteStringValue(zone.Show(time));
            }
        }
    }

    /// <summary>64 flags do not fit a JavaScript number.</summary>
    private sealed class FlagsAsHex : JsonConverter<ulong>
    {
        public override ulong Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Flags are only written.");

        public override void Write(Utf8JsonWriter writer, ulong value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Hex(value));
    }
}
