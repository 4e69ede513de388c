using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>What a user has set for a watch. The defaults are filled in, but for the stale time, which is the server's.</summary>
internal sealed record WatchSettings(
    string Product, double? Threshold, double? RadiusKm, int ClearMinutes, string? Url, string? Secret, NoticeFormat Format, Language Lang,
    int? StaleMinutes = null, string? Token = null, string? Measure = null, string? Rule = null, bool OverMean = false,
    string? ThresholdProperty = null)
{
    /// <exception cref="InvalidDataException">The row's settings are damaged.</exception>
    public static WatchSettings Of(WatchRow watch)
    {
        var settings = WatchJson.Read<WatchSettings>(watch.Settings);
        try
        {
            settings.ToOptions();
        }
        catch (ProblemException)
        {
            throw new InvalidDataException("The settings have an unknown product, measure or rule.");
        }

        return settings.Product == watch.Product ? settings : throw new InvalidDataException("The settings name another product.");
    }

    /// <summary>For how long a watch on a product goes without a frame before it says so, if it has no setting of its own.</summary>
    /// <param name="product">Its product. JMA's regular edition of rainfall comes only every 30 minutes.</param>
    /// <param name="serverMinutes">The server's setting.</param>
    public static int DefaultStaleMinutes(Product product, int? serverMinutes) =>
        serverMinutes ?? (product == Radar.Products.Product.Rainfall ? 90 : 30);

    /// <summary>What makes a hit. With a rule, the stored threshold only repeats that of its first condition.</summary>
    public RuleOptions ToOptions() => RuleOptions.Of(
        Radar.Products.Product.Parse(Product), Rule, Measure, Rule is null ? Threshold : null, OverMean ? "mean" : null, ThresholdProperty);

    /// <summary>The unit of the threshold: that of the first measure.</summary>
    public string ToUnit() => ToOptions().Rule.Measures[0].QuantityOf(Radar.Products.Product.Parse(Product), span: null).Unit;

    /// <summary>When this changes, the values that were found for places mean something else, and the places start afresh.</summary>
    public string MeasuresKey() => $"{string.Join(' ', ToOptions().Rule.Measures)} {OverMean}";

    /// <summary>When this changes, the places' cells must be worked out and checked again.</summary>
    public string CellsKey() =>
        $"{Product} {RadiusKm} {MeasuresKey()} {ThresholdProperty} {(ThresholdProperty is null ? null : Threshold)}";

    /// <summary>A record would print its secret, its token and its URL.</summary>
    public override string ToString() => $"{Product} at {Threshold}";
}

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
