using System.Text.Json.Serialization;

namespace JmaVil.Web.Http;

/// <summary>An answer in JSON that can say why a parameter had no effect.</summary>
internal abstract record Answer
{
    /// <summary>Why a parameter that would have changed the answer was ignored, and the remedy. Absent if none was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Warnings { get; set; }
}

/// <summary>Tells the client which of its query parameters had no effect.</summary>
internal static class IgnoredParameters
{
    public const string Header = "X-Ignored-Parameters";

    /// <summary>Proxies refuse an answer whose headers outgrow a buffer of 4 KB.</summary>
    private const int LongestHeader = 2000;

    /// <summary>
    /// Makes a route name each query parameter that none of its readers declares, and write its times in the zone asked for.
    /// A reader that declares a parameter and then has no use for it calls <see cref="Ignore"/>.
    /// </summary>
    public static RouteHandlerBuilder ReadsQuery(this RouteHandlerBuilder route)
    {
        route.Finally(endpoint =>
        {
            var answer = AnswerZone.Around(endpoint);
            var path = ((RouteEndpointBuilder)endpoint).RoutePattern;
            var known = endpoint.Metadata.OfType<Parameter>()
                .Where(parameter => parameter.IsAlsoInQuery || path.GetParameter(parameter.Name) is null)
                .Select(parameter => parameter.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
            endpoint.RequestDelegate = context =>
            {
                if (context.Request.QueryString.HasValue)
                {
                    foreach (var (name, _) in context.Request.Query)
                    {
                        if (!known.Contains(name))
                        {
                            context.Ignore(name);
                        }
                    }
                }

                return answer(context);
            };
        });
        return route;
    }

    /// <summary>Names a parameter in the header. A warning goes into <see cref="Warnings"/>.</summary>
    public static void Ignore(this HttpContext context, string name, string? warning = null)
    {
        var (headers, encoded) = (context.Response.Headers, Uri.EscapeDataString(name[..Math.Min(name.Length, 100)]));
        var named = headers[Header].ToString();
        if (name.Length > 0 && named.Length < LongestHeader && !named.Split(',').Contains(encoded))
        {
            headers[Header] = named.Length == 0 ? encoded : $"{named},{encoded}";
        }

        if (warning is not null)
        {
            context.Warn(warning);
        }
    }

    public static void Warn(this HttpContext context, string warning) =>
        context.Features.Set(new Said([.. context.Warnings() ?? [], warning]));

    /// <summary>For a request that is about to be read a second time.</summary>
    public static void ForgetWarnings(this HttpContext context) => context.Features.Set<Said>(null);

    /// <summary>Ignores those of some parameters that the query has. Their warnings end with the reason given.</summary>
    public static void IgnoreGiven(this HttpContext context, ReadOnlySpan<Parameter> parameters, string? reason = null)
    {
        foreach (var parameter in parameters)
        {
            if (parameter.IsInQuery(context))
            {
                context.Ignore(parameter.Name, reason is null ? null : $"{parameter.Name} was ignored. {reason}");
            }
        }
    }

    /// <summary>What an <see cref="Answer"/> is to say; null if nothing.</summary>
    public static IReadOnlyList<string>? Warnings(this HttpContext context) => context.Features.Get<Said>()?.Warnings;

    private sealed record Said(IReadOnlyList<string> Warnings);
}
