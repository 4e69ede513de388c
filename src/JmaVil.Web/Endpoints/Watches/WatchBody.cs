using System.Text.Json;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Places;
using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>A watch's settings. Those that are left out take their defaults.</summary>
/// <param name="Product">A product's id.</param>
/// <param name="Threshold">The value at which a place is hit. By default, the product's storm threshold. An amount of
/// rain has no default.</param>
/// <param name="RadiusKm">Adds the cells within this distance of each place.</param>
/// <param name="ClearMinutes">For how long a place must be seen below the threshold to clear. 30 by default.</param>
/// <param name="Url">Where notices are posted. Without one they are only listed.</param>
/// <param name="Secret">What posts are signed with: whsec_ and base64. Without it the watch keeps the one it has, or one is made.</param>
/// <param name="Format">json, the default, posts the whole notice. text posts its text as Slack takes it. The other chat formats
/// are teams, googleChat, discord, lineWorks and chatwork.</param>
/// <param name="Lang">The language of the text: en, the default, or ja.</param>
/// <param name="StaleMinutes">For how long it goes without a frame before it says so. By default 30, and 90 for rainfall.</param>
/// <param name="Token">Chatwork's API token. No answer shows it. Without it the watch keeps the one it has for the url's host.</param>
/// <param name="Measure">What the threshold is on, such as total:24h or continuous:3h:2mm. By default, the frame's own value.</param>
/// <param name="Rule">In place of measure and threshold: up to 8 conditions, as in total:1h&gt;=40 and total:24h&gt;=150.</param>
/// <param name="Over">mean takes the measures of each place's mean by area. By default any one cell hits a place.</param>
/// <param name="ThresholdProperty">The column or property that gives each place its own threshold. A blank takes threshold.</param>
internal sealed record WatchBody(
    string Product, double? Threshold = null, double? RadiusKm = null, int? ClearMinutes = null, string? Url = null, string? Secret = null,
    string? Format = null, string? Lang = null, int? StaleMinutes = null, string? Token = null, string? Measure = null,
    string? Rule = null, string? Over = null, string? ThresholdProperty = null)
{
    private const int MostBytes = 64 << 10;
    private const string Example = """{"product": "vil", "threshold": 30, "radiusKm": 5}""";

    private static readonly string[] Names =
    [
        "product", "threshold", "measure", "rule", "over", "thresholdProperty", "radiusKm", "clearMinutes", "staleMinutes", "url", "secret",
        "token", "format", "lang",
    ];

    /// <summary>The other members of a watch's answer. They are ignored, so that an answer can be edited and sent back.</summary>
    private static readonly string[] ReadOnlyNames =
        ["id", "unit", "places", "unwatched", "blind", "hit", "lastFrame", "stale", "waiting", "lastDelivery", "stopped", "warnings"];

    public static RequestBody Described { get; } = new("application/json", typeof(WatchBody), Example);

    /// <summary>Reads JSON under any content type. No error quotes the secret, the token or the URL.</summary>
    public static async Task<WatchSettings> ReadAsync(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytes;
        try
        {
            using var body = await Bodies.ReceiveAsync(
                () => JsonDocument.ParseAsync(
                    context.Request.Body, new JsonDocumentOptions { AllowDuplicateProperties = false }, context.RequestAborted),
                () => new ProblemException(
                    ProblemCode.BodyTooLarge, $"The body is past the limit of {MostBytes >> 10} kB. Places go to the watch's /places."));
            return Of(body.RootElement).ToSettings(isAnswerSentBack: body.RootElement.TryGetProperty("unit", out _));
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            throw ProblemException.InvalidBody($"The body must be a JSON object in UTF-8 that names each setting once, such as {Example}.");
        }
    }

    private static WatchBody Of(JsonElement root)
    {
        var members = root.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .ToDictionary(member => member.Name, member => member.Value);
        if (members.GetValueOrDefault("places").ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Number))
        {
            throw ProblemException.InvalidBody("places is not a setting. Make the watch without it, then PUT them to its /places.");
        }

        if (members.Keys.Except([.. Names, .. ReadOnlyNames]).FirstOrDefault() is { } unknown)
        {
            throw ProblemException.InvalidBody($"{UserText.Quote(unknown)} is not a setting of a watch. Use {string.Join(", ", Names)}.");
        }

        string? Given(string name, JsonValueKind kind) => !members.TryGetValue(name, out var value) ? null
            : value.ValueKind == kind ? value.ToString()
            : throw ProblemException.InvalidBody($"{name} must be a JSON {(kind == JsonValueKind.Number ? "number" : "string")}.");
        string? Text(string name) => Given(name, JsonValueKind.String) is { Length: > 0 } text ? text : null;
        double? Value(string name) => Given(name, JsonValueKind.Number) is { } text ? Numbers.ParseValue(name, text) : null;
        int? Minutes(string name, int min, int max) => Value(name) is { } value ? Numbers.ParseInteger(name, $"{value}", min, max) : null;
        return new WatchBody(
            Text("product") ?? throw ProblemException.InvalidBody($"product is missing. Add it, as in {Example}."),
            Value("threshold"), Value("radiusKm"), Minutes("clearMinutes", 0, 10_080), Text("url"), Text("secret"), Text("format"),
            Text("lang"), Minutes("staleMinutes", 1, 1_000_000), Text("token"), Text("measure"), Text("rule"), Text("over"),
            Text("thresholdProperty"));
    }

    private static T ParseEnum<T>(string name, string? text)
        where T : struct, Enum
    {
        var names = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.CamelCase.ConvertName);
        if (text is null)
        {
            return default;
        }

        return names.Contains(text) ? Enum.Parse<T>(text, ignoreCase: true) : throw ProblemException.InvalidParameter(
            $"{name} {UserText.Quote(text)} is unknown. Use {string.Join(", ", names[..^1])} or {names[^1]}.");
    }

    private static bool IsSecret(string text) =>
        text.StartsWith(WatchStore.SecretPrefix, StringComparison.Ordinal) && !text.Any(char.IsWhiteSpace)
        && Convert.TryFromBase64String(text[WatchStore.SecretPrefix.Length..], stackalloc byte[64], out var length) && length >= 16;

    private WatchSettings ToSettings(bool isAnswerSentBack)
    {
        var product = Core.Radar.Products.Product.Find(Product) ?? throw ProblemException.InvalidParameter(
            $"product {UserText.Quote(Product)} is unknown. Use one of {string.Join(", ", Core.Radar.Products.Product.All)}.");
        if (Secret is not null && !IsSecret(Secret))
        {
            throw ProblemException.InvalidParameter(
                $"secret must be {WatchStore.SecretPrefix} and then 16 to 64 bytes in base64. Leave it out, and one is made.");
        }

        var format = ParseEnum<NoticeFormat>("format", Format);
        if (Token is not null && ChatFormat.Of(format)?.TokenHeader is null)
        {
            throw ProblemException.InvalidParameter("token is only for the format chatwork. Other services have theirs in the url.");
        }

        if (Token is not null && (Token.Length > 1000 || Token.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw ProblemException.InvalidParameter("token must be ASCII without spaces. Copy it again from Chatwork's settings.");
        }

        // An answer gives a rule's first threshold as threshold, and may be sent back as it is.
        var repeatsRule =
            isAnswerSentBack && Rule is not null && Core.Alerts.Rules.Rule.Parse(Rule, product).Conditions[0].Threshold.Value == Threshold;
        var options = RuleOptions.Of(product, Rule, Measure, repeatsRule ? null : Threshold, Over, ThresholdProperty);
        return new WatchSettings(
            product.Id, options.Threshold, RadiusKm is { } radius ? PlaceLimits.RequireRadius("radiusKm", radius) : null,
            ClearMinutes ?? 30, Url, Secret, format, ParseEnum<Language>("lang", Lang), StaleMinutes, Token,
            Measure is null ? null : options.Rule.Measures[0].Id, Rule is null ? null : $"{options.Rule}", options.OverMean,
            ThresholdProperty);
    }
}
