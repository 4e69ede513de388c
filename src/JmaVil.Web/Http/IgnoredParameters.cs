using Microsoft.Extensions.Primitives;

namespace JmaVil.Web.Http;

/// <summary>Tells the client which of its query parameters had no effect.</summary>
internal static class IgnoredParameters
{
    public const string Header = "X-Ignored-Parameters";

    /// <summary>Proxies refuse an answer whose headers outgrow a buffer of 4 KB.</summary>
    private const int LongestHeader = 2000;

    /// <summary>
    /// Makes a route report each query parameter that none of its readers declares, and write its times in the zone asked for.
    /// A reader that declares a parameter and then has no use for it calls <see cref="IgnoreGiven"/>.
    /// </summary>
    public static RouteHandlerBuilder ReadsQuery(this RouteHandlerBuilder route)
    {
        route.AddEndpointFilterFactory(JsonAnswerFilter.Wrap).Finally(endpoint =>
        {
            var next = endpoint.RequestDelegate!;
            var takesZone = endpoint.TakesZone();
            if (takesZone && !endpoint.Metadata.Contains(RequestZone.Tz))
            {
                endpoint.Metadata.Add(RequestZone.Tz);
            }

            var known = ParameterIndex.InQueryOf(endpoint.Metadata, ((RouteEndpointBuilder)endpoint).RoutePattern)
                .Select(parameter => parameter.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
            endpoint.RequestDelegate = context =>
            {
                if (context.Request.QueryString.HasValue)
                {
                    foreach (var (name, value) in context.Request.Query)
                    {
                        if (!known.Contains(name))
                        {
                            IgnoreUndeclared(context, name, value);
                        }
                    }

                    if (takesZone)
                    {
                        context.ReadZone();
                    }
                }

                return next(context);
            };
        });
        return route;
    }

    /// <summary>Names a parameter in the header. A warning goes to <see cref="RequestWarnings"/>.</summary>
    public static void Ignore(this HttpContext context, string name, string? warning = null)
    {
        var headers = context.Response.Headers;
        var encoded = Uri.EscapeDataString(name[..Math.Min(name.Length, 100)]);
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

    /// <summary>Ignores each of these parameters that the query has, with a warning that gives the reason.</summary>
    public static void IgnoreGiven(
        this HttpContext context, ReadOnlySpan<Parameter> parameters, string reason = "It has no effect on this request.")
    {
        foreach (var parameter in parameters)
        {
            if (parameter.IsInQuery(context))
            {
                context.Ignore(parameter.Name, $"{parameter.Name} was ignored. {reason}");
            }
        }
    }

    /// <summary>A name that no route takes gets no warning, since clients add such names to get past caches.</summary>
    private static void IgnoreUndeclared(HttpContext context, string name, StringValues value)
    {
        var index = context.RequestServices.GetRequiredService<ParameterIndex>();
        var routes = StringValues.IsNullOrEmpty(value) ? null : index.RoutesTaking(name);
        context.Ignore(name, routes is null ? null : $"{name} was ignored. It works on {routes}.");
    }
}
