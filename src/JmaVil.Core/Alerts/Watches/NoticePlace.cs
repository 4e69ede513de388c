using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A place in a notice. The value and its position are null if all its cells are missing.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Max">Its highest value in the frame. With a measure or a rule, that of the first measure.</param>
/// <param name="MaxLat">The latitude of the first cell with it, from the north-west.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
/// <param name="Name">What people call it, or else its id.</param>
internal sealed record NoticePlace(
    string Id, double? Max, double? MaxLat, double? MaxLon,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Name = null)
{
    /// <summary>With a measure or a rule, each measure's value at that cell and time.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double?>? Values { get; init; }

    /// <summary>Where the first threshold is a column, the place's own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Threshold { get; init; }

    /// <summary>For each measure whose span was not wholly seen, the minutes that were not.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? UnseenMinutes { get; init; }

    /// <summary>Where the place of a watch with stages has changed its stage, the new one. Null if it is now clear.</summary>
    public string? Stage { get; init; }

    /// <summary>The stage that it had before. Null if it was clear.</summary>
    public string? PreviousStage { get; init; }

    /// <summary>Whether a test product lies in the span of one of its values, which marks the notice.</summary>
    [JsonIgnore]
    public bool IsTest { get; init; }

    /// <summary>
    /// A JSON contract modifier: a change of stage has both its members, even a null one, and any other place has neither.
    /// </summary>
    public static void WriteStagesTogether(JsonTypeInfo type)
    {
        if (type.Type == typeof(NoticePlace))
        {
            foreach (var property in type.Properties.Where(property => property.Name is "stage" or "previousStage"))
            {
                property.ShouldSerialize = (place, _) =>
                    place is NoticePlace { Stage: not null } or NoticePlace { PreviousStage: not null };
            }
        }
    }

    /// <summary>Writes what the serializer would. Places share their values, rows and columns, so each number is formatted once.</summary>
    public sealed class ListWriter : JsonConverter<IReadOnlyList<NoticePlace>>
    {
        public override IReadOnlyList<NoticePlace>? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<NoticePlace[]>(ref reader, options);

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<NoticePlace> value, JsonSerializerOptions options)
        {
            var formatted = new Dictionary<double, byte[]>();
            void WriteNumber(JsonEncodedText name, double? number)
            {
                writer.WritePropertyName(name);
                if (number is not { } known)
                {
                    writer.WriteNullValue();
                    return;
                }

                if (!formatted.TryGetValue(known, out var text))
                {
                    formatted[known] = text = JsonSerializer.SerializeToUtf8Bytes(known);
                }

                writer.WriteRawValue(text, skipInputValidation: true);
            }

            var (id, max) = (JsonEncodedText.Encode("id"), JsonEncodedText.Encode("max"));
            var (maxLat, maxLon) = (JsonEncodedText.Encode("maxLat"), JsonEncodedText.Encode("maxLon"));
            var placeName = JsonEncodedText.Encode("name");
            writer.WriteStartArray();
            foreach (var place in value)
            {
                if (place.Values is not null)
                {
                    JsonSerializer.Serialize(writer, place, options);
                    continue;
                }

                writer.WriteStartObject();
                writer.WriteString(id, place.Id);
                WriteNumber(max, place.Max);
                WriteNumber(maxLat, place.MaxLat);
                WriteNumber(maxLon, place.MaxLon);
                if (place.Name is not null)
                {
                    writer.WriteString(placeName, place.Name);
                }

                writer.WriteEndObject();
            }

            writer.WriteEndArray();
        }
    }
}
