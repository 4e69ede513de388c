using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>What a user has set for a watch. The defaults are filled in, but for the stale time, which is the server's.</summary>
internal sealed record WatchSettings(
    string Product, double? Threshold, double? RadiusKm, int ClearMinutes, string? Url, string? Secret, NoticeFormat Format, Language Lang,
    int? StaleMinutes = null, string? Token = null, string? Measure = null, string? Rule = null, bool OverMean = false,
    string? ThresholdProperty = null, IReadOnlyList<StageSettings>? Stages = null, int CatchUpMinutes = WatchSettings.DefaultCatchUpMinutes,
    bool Shared = false)
{
    public const int DefaultCatchUpMinutes = 60, MostClearMinutes = 7 * 24 * 60;

    /// <exception cref="InvalidDataException">The row's settings are damaged.</exception>
    public static WatchSettings Of(WatchRow watch)
    {
        var settings = WatchJson.Read<WatchSettings>(watch.Settings);
        if (settings.Stages is { } stages && (stages.Count is 0 or > WatchRules.MostStages || stages.Contains(null)))
        {
            throw new InvalidDataException("The settings have no stage, or too many.");
        }

        try
        {
            WatchRules.Of(settings);
        }
        catch (ProblemException)
        {
            throw new InvalidDataException("The settings have an unknown product, measure or rule.");
        }

        return settings.Product == watch.Product ? settings : throw new InvalidDataException("The settings name another product.");
    }

    /// <summary>A record would print its secret, its token and its URL.</summary>
    public override string ToString() => $"{Product} at {Threshold}";
}

/// <summary>What a user has set for one stage, with the rule in its standard form.</summary>
internal sealed record StageSettings(string Name, string Rule, int ClearMinutes);

/// <summary>What is posted: the whole notice, or its text as a chat service takes it.</summary>
internal enum NoticeFormat
{
    Json,
    Text,
    Teams,
    GoogleChat,
    Discord,
    LineWorks,
    Chatwork,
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
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NoticePlace.WriteStagesTogether } },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    /// <exception cref="InvalidDataException">The stored text is not such a value.</exception>
    public static T Read<T>(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Options) ?? throw new InvalidDataException("The JSON is null.");
        }
        catch (JsonException)
        {
            // The cause is left out, since it may quote a secret.
            throw new InvalidDataException($"The JSON is no {typeof(T).Name}.");
        }
    }
}
