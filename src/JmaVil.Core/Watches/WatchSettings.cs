using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace JmaVil.Core.Watches;

/// <summary>What a user has set for a watch, with the defaults filled in.</summary>
internal sealed record WatchSettings(
    string Product, double Threshold, double? RadiusKm, int ClearMinutes, string? Url, string? Secret, NoticeFormat Format, Language Lang)
{
    /// <summary>A record would print its secret and its URL.</summary>
    public override string ToString() => $"{Product} at {Threshold}";
}

/// <summary>What is posted: the whole notice, or its text alone.</summary>
internal enum NoticeFormat
{
    Json,
    Text,
}

/// <summary>The language of a notice's text.</summary>
internal enum Language
{
    En,
    Ja,
}

/// <summary>The JSON in which watches and notices are stored, posted and exported.</summary>
internal static class WatchJson
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase), new NoticePlace.ListWriter() },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("It is null.");
}
