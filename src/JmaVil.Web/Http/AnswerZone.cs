using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using JmaVil.Core.Times;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http;

/// <summary>The <c>tz</c> of the request being answered. Every time in JSON and CSV is read and written through it.</summary>
internal static class AnswerZone
{
    public static readonly Parameter Tz = new("tz", "JST",
        "`UTC`, `JST`, `Asia/Tokyo` or an offset. With it a time needs no offset of its own, and the answer's times are in that zone.");

    // The serializer gives a converter no way to reach the request.
    private static readonly AsyncLocal<StrongBox<Zone?>?> Held = new();

    /// <summary>Null if the request names none.</summary>
    public static Zone? Current => Held.Value?.Value;

    public static string Format(DateTime time) => Instant.Format(time, Current ?? Zone.Utc);

    /// <summary>Takes the zone that a body names, unless the query has one.</summary>
    public static void Offer(HttpContext context, string text)
    {
        if (Held.Value is { Value: null } held && (held.Value = Zone.Find(text)) is null)
        {
            context.Warn($"The body's tz {UserText.Quote(text)} was ignored. Use UTC, JST, Asia/Tokyo or an offset such as +09:00.");
        }
    }

    /// <summary>Gives <c>tz</c> to an endpoint that declares it, or whose JSON has a time in it.</summary>
    public static RequestDelegate Around(EndpointBuilder endpoint)
    {
        var answer = endpoint.RequestDelegate!;
        if (!endpoint.Metadata.Contains(Tz))
        {
            if (!endpoint.Metadata.OfType<IProducesResponseTypeMetadata>().Any(response => HasTime(response.Type, seen: [])))
            {
                return answer;
            }

            endpoint.Metadata.Add(Tz);
        }

        // Being async, this ends the zone's reach with the request.
        async Task AnswerInZoneAsync(HttpContext context)
        {
            Held.Value = new StrongBox<Zone?>(Tz.Read(context, Zone.Parse));
            await answer(context);
        }

        return context =>
            Tz.IsInQuery(context) || HttpMethods.IsPost(context.Request.Method) ? AnswerInZoneAsync(context) : answer(context);
    }

    private static bool HasTime(Type? type, HashSet<Type> seen)
    {
        if (type is null || !seen.Add(type))
        {
            return false;
        }

        var isOurs = type.Namespace?.StartsWith(nameof(JmaVil), StringComparison.Ordinal) == true;
        return type == typeof(DateTime) || HasTime(type.GetElementType(), seen)
            || type.GenericTypeArguments.Concat(isOurs ? type.GetProperties().Select(member => member.PropertyType) : [])
                .Any(part => HasTime(part, seen));
    }

    /// <summary>Writes whole seconds.</summary>
    public sealed class Converter : JsonConverter<DateTime>
    {
        public override DateTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Instant.Parse("time", reader.GetString() ?? "", Current).Last;

        public override void Write(Utf8JsonWriter writer, DateTime value, JsonSerializerOptions options)
        {
            var time = new DateTime(value.Ticks - (value.Ticks % TimeSpan.TicksPerSecond), DateTimeKind.Utc);
            if (Current is { } zone && zone != Zone.Utc)
            {
                writer.WriteStringValue(zone.Show(time));
            }
            else
            {
                writer.WriteStringValue(time);
            }
        }
    }
}
