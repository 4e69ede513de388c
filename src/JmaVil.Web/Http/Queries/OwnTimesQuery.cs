using System.Reflection;
using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using Microsoft.AspNetCore.Http.Metadata;

namespace JmaVil.Web.Http.Queries;

/// <summary>The parameters that give each place of a list a time of its own. It binds to null if the request has none.</summary>
/// <param name="Product">Whose frames.</param>
/// <param name="Measure">Null if the request names none.</param>
/// <param name="Column">The name of the places' column of times.</param>
/// <param name="Window">What makes each time a span, longer by that much at both ends.</param>
internal sealed record OwnTimesQuery(Product Product, Measure? Measure, string Column, TimeSpan? Window)
    : IBindableFromHttpContext<OwnTimesQuery>, IEndpointParameterMetadataProvider
{
    public static readonly Parameter Property = new("timeProperty", "",
        "A column of dates or instants. Each place is answered as if it were asked alone, with its own cell as `time`.")
    { NamesColumn = true };

    private static readonly Parameter WindowParameter = new("window", "",
        "With `timeProperty`, a duration such as `1d`. It makes each place's time a span, longer by that much at both ends.");

    private static readonly TimeSpan LongestWindow = TimeSpan.FromDays(366);

    public static bool IsRequested(HttpContext context) => HttpMethods.IsPost(context.Request.Method) && Property.IsInQuery(context);

    public static ValueTask<OwnTimesQuery?> BindAsync(HttpContext context, ParameterInfo parameter) => new(Read(context));

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder)
    {
        if (builder.Metadata.OfType<IHttpMethodMetadata>().Any(route => route.HttpMethods.Contains(HttpMethods.Post)))
        {
            builder.Declare([Property, WindowParameter], []);
        }
    }

    private static OwnTimesQuery? Read(HttpContext context)
    {
        if (!IsRequested(context))
        {
            if (HttpMethods.IsPost(context.Request.Method) && WindowParameter.IsInQuery(context))
            {
                throw ProblemException.InvalidParameter(
                    "window widens each place's own time, and timeProperty is missing. Name the column of times, or give from and to.");
            }

            return null;
        }

        Parameter[] others = [TimeParameters.Time, TimeAliases.From, TimeAliases.To, TimeAliases.Datetime];
        if ((Array.Find(others, other => other.IsInQuery(context))?.Name ?? CarriedName(context)) is { } name)
        {
            throw ProblemException.InvalidParameter($"timeProperty gives each place a time of its own. Leave out either it or {name}.");
        }

        var product = ProductQuery.ProductOf(context);
        context.IgnoreGiven([SelectionQuery.Rev], "With timeProperty, the answer is not of one frame.");
        return new OwnTimesQuery(
            product, MeasureParameters.Read(context, product), Property.Require(context), WindowParameter.Read(context, ParseWindow));
    }

    private static string? CarriedName(HttpContext context) => context.Features.Get<CarriedTime>() is null ? null : "the body's time";

    private static TimeSpan ParseWindow(string name, string text) =>
        Durations.Parse(UserText.Narrow(text).ToLowerInvariant()) is { } window && window <= LongestWindow
            ? window
            : throw ProblemException.InvalidParameter(
                $"{name} {UserText.Quote(text)} is no duration of up to 366 days. Write a number with m, h or d, such as 30m or 1d.");
}

/// <summary>The one selection of all the places of a list. It binds to null if each has a time of its own.</summary>
internal sealed record SharedTimeQuery(ResolvedSelection Resolved, string? PinnedRevision)
    : SelectionQuery(Resolved, PinnedRevision), IBindableFromHttpContext<SharedTimeQuery>, IEndpointParameterMetadataProvider
{
    public static ValueTask<SharedTimeQuery?> BindAsync(HttpContext context, ParameterInfo parameter) => new(
        OwnTimesQuery.IsRequested(
            context) ? null : new SharedTimeQuery(Resolve(context, MeasureQuery.SelectionOf(context)), Rev.Read(context)));

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Declare(MeasureQuery.Parameters, MeasureQuery.Problems);
}
