using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Tiles;

/// <summary>What a legend is for. It needs no frame, but the classes of a total depend on the length of its span.</summary>
internal sealed record LegendQuery(Quantity Quantity) : IQuery<LegendQuery>
{
    private static readonly Parameter Time = new("time", "", "With `measure=total`, the span: a date or `FROM--TO`.");

    public static Parameter[] Parameters =>
        [ProductQuery.Id, .. MeasureParameters.All, Time, TimeAliases.From, TimeAliases.To, TimeAliases.Datetime, RequestZone.Tz];

    public static ProblemCode[] Problems => [ProblemCode.InvalidParameter, ProblemCode.UnknownProduct];

    public static LegendQuery Read(HttpContext context)
    {
        if (!MeasureParameters.Measure.IsInQuery(context))
        {
            context.IgnoreGiven(
                [Time, TimeAliases.From, TimeAliases.To, TimeAliases.Datetime], "A legend depends on the span only with a measure.");
        }

        return Of(context, ProductQuery.ProductOf(context), () => TimeAliases.Read(context, refusesMistyped: true));
    }

    /// <param name="context">The request.</param>
    /// <param name="product">The product.</param>
    /// <param name="readTime">Called only if the request names a measure.</param>
    public static LegendQuery Of(HttpContext context, Product product, Func<TimeRange?> readTime)
    {
        var measure = MeasureParameters.Read(context, product);
        TimeSpan? length = null;
        if (MeasureParameters.Measure.IsInQuery(context) && readTime() is { IsSpan: true } span)
        {
            var (from, to) = measure!.SpanRule.SpanOf(span, context.RequestServices.GetRequiredService<FrameCatalog>()[product]);
            length = Instant.WholeSeconds(to) - Instant.WholeSeconds(from);
        }

        return new LegendQuery(measure?.QuantityOf(product, length) ?? product.Quantity);
    }
}
