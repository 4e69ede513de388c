using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>
/// Writes a series as JSON, with a faster converter for the samples of places, of which there may be millions. The converter is not on
/// <see cref="AreaSample"/> itself, since the API document would then lose its fields.
/// </summary>
internal sealed class SeriesJson(SeriesReport report) : IResult, IValueHttpResult
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> OptionsCache = [];

    /// <summary>For <see cref="JsonAnswerFilter"/>, which attaches the warnings.</summary>
    public object Value => report;

    /// <summary>Options that write the same values as the usual ones.</summary>
    public static JsonSerializerOptions OptionsLike(JsonSerializerOptions usual) => OptionsCache.GetValue(usual, options => new(options)
    {
        Converters = { new SampleConverter((JsonConverter<DateTime>)options.GetConverter(typeof(DateTime))) },
        DefaultBufferSize = 64 * 1024,
    });

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var options = OptionsLike(ApiJson.In(httpContext.GetZone()));
        httpContext.Response.ContentType = "application/json; charset=utf-8";
        return JsonSerializer.SerializeAsync(httpContext.Response.Body, report, options, httpContext.RequestAborted);
    }

    private sealed class SampleConverter(JsonConverter<DateTime> times) : JsonConverter<AreaSample>
    {
        private static readonly JsonEncodedText Time = JsonEncodedText.Encode("time"), Start = JsonEncodedText.Encode("start");
        private static readonly JsonEncodedText Mean = JsonEncodedText.Encode("mean"), Max = JsonEncodedText.Encode("max");
        private static readonly JsonEncodedText ObservedMinutes = JsonEncodedText.Encode("observedMinutes");
        private static readonly JsonEncodedText SpanMinutes = JsonEncodedText.Encode("spanMinutes");
        private static readonly JsonEncodedText TotalMm = JsonEncodedText.Encode("totalMm");
        private static readonly JsonEncodedText PeakTime = JsonEncodedText.Encode("peakTime");
        private static readonly JsonEncodedText MeanPeakTime = JsonEncodedText.Encode("meanPeakTime");

        public override AreaSample Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("Samples are only written.");

        public override void Write(Utf8JsonWriter writer, AreaSample value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            writer.WritePropertyName(Time);
            times.Write(writer, value.Time, options);
            Write(writer, Mean, value.Mean);
            Write(writer, Max, value.Max);
            Write(writer, ObservedMinutes, value.ObservedMinutes);
            WriteIfKnown(writer, Start, value.Start, options);
            if (value.SpanMinutes is not null)
            {
                Write(writer, SpanMinutes, value.SpanMinutes);
            }

            if (value.TotalMm is not null)
            {
                Write(writer, TotalMm, value.TotalMm);
            }

            WriteIfKnown(writer, PeakTime, value.PeakTime, options);
            WriteIfKnown(writer, MeanPeakTime, value.MeanPeakTime, options);
            writer.WriteEndObject();
        }

        private void WriteIfKnown(Utf8JsonWriter writer, JsonEncodedText name, DateTime? time, JsonSerializerOptions options)
        {
            if (time is { } known)
            {
                writer.WritePropertyName(name);
                times.Write(writer, known, options);
            }
        }

        /// <summary>Most numbers are whole, and an integer is formatted several times as quickly as a double.</summary>
        private static void Write(Utf8JsonWriter writer, JsonEncodedText name, double? number)
        {
            if (number is not { } known)
            {
                writer.WriteNull(name);
            }
            else if (known == (int)known)
            {
                writer.WriteNumber(name, (int)known);
            }
            else
            {
                writer.WriteNumber(name, known);
            }
        }
    }
}
