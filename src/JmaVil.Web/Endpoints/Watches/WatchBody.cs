using System.ComponentModel;
using System.Text.Json;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using Microsoft.AspNetCore.Http.Features;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>A watch's settings. Those that are left out take their defaults.</summary>
/// <param name="Product">A product's id.</param>
/// <param name="Threshold">The value at which a place is hit. By default, the product's storm threshold. An amount of
/// rain has no default.</param>
/// <param name="RadiusKm">Adds the cells within this distance of each place.</param>
/// <param name="ClearMinutes">For how long a place must be seen below the threshold to clear. 30 by default.</param>
/// <param name="Url">Where notices are posted, or mailto: and up to 20 addresses. Without one they are only listed.</param>
/// <param name="Secret">What posts are signed with: whsec_ and base64. Without it the watch keeps the one it has, or one is made.</param>
/// <param name="Format">json, the default, posts the whole notice. text posts its text as Slack takes it. The other chat formats
/// are teams, googleChat, discord, lineWorks and chatwork.</param>
/// <param name="Lang">The language of the text: en, the default, or ja.</param>
/// <param name="StaleMinutes">For how long it goes without a frame before it says so. By default 30, and 90 for rainfall.</param>
/// <param name="Token">Chatwork's API token. No answer shows it. Without it the watch keeps the one it has for the url's host.</param>
/// <param name="Measure">What the threshold is on, such as total:24h or continuous:3h:2mm. By default, the frame's own value.</param>
/// <param name="Rule">In place of measure and threshold: up to 8 conditions, as in total:1h&gt;=40 and total:24h&gt;=150.
/// A threshold may be a column of the places, in brackets.</param>
/// <param name="Over">mean takes the measures of each place's mean by area. By default any one cell hits a place.</param>
/// <param name="ThresholdProperty">The column or property that gives each place its own threshold. A blank takes threshold.</param>
/// <param name="Stages">In place of rule, measure and threshold: up to 5 stages, weakest first, with 16 conditions in all.</param>
/// <param name="CatchUpMinutes">How old a frame may be when it is stored and still be judged: 60 by default, and up to 1,440.</param>
/// <param name="Shared">Lets its status, places and log be read as frames are, without the write key.</param>
[DisplayName("WatchSettings")]
internal sealed record WatchBody(
    string Product, double? Threshold = null, double? RadiusKm = null, int? ClearMinutes = null, string? Url = null, string? Secret = null,
    string? Format = null, string? Lang = null, int? StaleMinutes = null, string? Token = null, string? Measure = null,
    string? Rule = null, string? Over = null, string? ThresholdProperty = null, IReadOnlyList<StageBody>? Stages = null,
    int? CatchUpMinutes = null, bool? Shared = null)
{
    private const int MostBytes = 64 << 10;
    private const int DefaultClearMinutes = 30;
    private const string Example = """{"product": "vil", "threshold": 30, "radiusKm": 5}""";

    private static readonly string[] Names =
    [
        "product", "threshold", "measure", "rule", "stages", "over", "thresholdProperty", "radiusKm", "clearMinutes", "staleMinutes",
        "catchUpMinutes", "shared", "url", "secret", "token", "format", "lang",
    ];

    /// <summary>The other members of a watch's answer. They are ignored, so that an answer can be edited and sent back.</summary>
    private static readonly string[] ReadOnlyNames =
    [
        "id", "unit", "places", "unwatched", "blind", "hit", "lastFrame", "stale", "waiting", "lastDelivery", "stopped", "trouble",
        "warnings", "warningDetails",
    ];

    public static RequestBody Described { get; } = new("The watch's settings.", typeof(WatchBody), Example);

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
        var members = new JsonMembers(root);
        if (members.Find("places") is { ValueKind: not JsonValueKind.Number })
        {
            throw ProblemException.InvalidBody("places is not a setting. Make the watch without it, then PUT them to its /places.");
        }

        if (members.Names.Except([.. Names, .. ReadOnlyNames]).FirstOrDefault() is { } unknown)
        {
            throw ProblemException.InvalidBody($"{UserText.Quote(unknown)} is not a setting of a watch. Use {string.Join(", ", Names)}.");
        }

        return new WatchBody(members.Text("product") ?? throw ProblemException.InvalidBody($"product is missing. Add it, as in {Example}."))
        {
            Threshold = members.Value("threshold"),
            Measure = members.Text("measure"),
            Rule = members.Text("rule"),
            Stages = members.Find("stages") is { } stages ? StageBody.ListOf(stages) : null,
            Over = members.Text("over"),
            ThresholdProperty = members.Text("thresholdProperty"),
            RadiusKm = members.Value("radiusKm"),
            ClearMinutes = members.Integer("clearMinutes", 0, WatchSettings.MostClearMinutes),
            StaleMinutes = members.Integer("staleMinutes", 1, 1_000_000),
            CatchUpMinutes = members.Integer("catchUpMinutes", 1, (int)DueFrames.LongestCatchUp.TotalMinutes),
            Shared = members.Flag("shared"),
            Url = members.Text("url"),
            Secret = members.Text("secret"),
            Token = members.Text("token"),
            Format = members.Text("format"),
            Lang = members.Text("lang"),
        };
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

        var clearMinutes = ClearMinutes ?? DefaultClearMinutes;
        var stages = Stages is null ? null : StageBody.ToSettings(Stages, product, clearMinutes);
        var options = stages is null ? OwnRule(product, isAnswerSentBack) : FirstStageRule(product, stages[0], isAnswerSentBack);
        return new WatchSettings(
            product.Id, options.Threshold, RadiusKm is { } radius ? PlaceLimits.RequireRadius("radiusKm", radius) : null,
            clearMinutes, Url, Secret, format, ParseEnum<Language>("lang", Lang), StaleMinutes, Token,
            Measure is null ? null : options.Rule.Measures[0].Id, Rule is null ? null : $"{options.Rule}", options.OverMean,
            ThresholdProperty, stages, CatchUpMinutes ?? WatchSettings.DefaultCatchUpMinutes, Shared ?? false);
    }

    /// <summary>An answer gives a rule's first threshold as <c>threshold</c>, and may be sent back as it is.</summary>
    private RuleOptions OwnRule(Product product, bool isAnswerSentBack)
    {
        var repeatsRule =
            isAnswerSentBack && Rule is not null && Core.Alerts.Rules.Rule.Parse(Rule, product).Conditions[0].Threshold.Value == Threshold;
        return RuleOptions.Of(product, Rule, Measure, repeatsRule ? null : Threshold, Over, ThresholdProperty);
    }

    private RuleOptions FirstStageRule(Product product, StageSettings first, bool isAnswerSentBack)
    {
        (string Name, object? Value)[] replaced =
        [
            ("rule", Rule), ("measure", Measure), ("thresholdProperty", ThresholdProperty),
            ("threshold", isAnswerSentBack ? null : Threshold),
        ];
        if (Array.Find(replaced, setting => setting.Value is not null).Name is { } name)
        {
            throw ProblemException.InvalidParameter($"Each stage has its own rule. Leave out either {name} or stages.");
        }

        return RuleOptions.Of(product, first.Rule, measure: null, threshold: null, Over, thresholdProperty: null);
    }
}
