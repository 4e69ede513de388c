using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Series;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Series;

/// <summary>How to follow places through time: by the frames' values, by a measure at each frame, or by periods.</summary>
/// <param name="Product">Whose frames.</param>
/// <param name="Span">The span as it was asked for.</param>
/// <param name="Measure">Null for the frames' own values.</param>
/// <param name="Every">Null for a sample at each frame.</param>
/// <param name="Zone">The clock that periods follow.</param>
internal sealed record SeriesQuery(Product Product, SpanOrTimeQuery Span, IRollingMeasure? Measure, PeriodUnit? Every, Zone Zone)
    : IQuery<SeriesQuery>
{
    private static readonly Parameter MeasureParameter = new("measure", "",
        "A measure to take at each frame, such as `total:24h`, `continuous:3h:2mm`, `effective:1.5h` or `max:3h`. Not with `every`.");

    private static readonly Parameter EveryParameter = new("every", "",
        "`hour`, `day`, `month` or `year`: a sample for each such period, with its highest value and its rain. " +
        "Periods follow `tz`, and are JST without it.");

    public static Parameter[] Parameters => [.. ProductQuery.Parameters, .. SpanOrTimeQuery.Parameters, MeasureParameter, EveryParameter];

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, .. ProductQuery.Problems, ProblemCode.QueryTooLarge, ProblemCode.TablesDisagree,
        ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    public string Unit => Measure?.QuantityOf(Product, span: null).Unit ?? Product.Unit;

    public static SeriesQuery Read(HttpContext context)
    {
        var (product, span) = (ProductQuery.ProductOf(context), SpanOrTimeQuery.Read(context));
        var (text, every) = (MeasureParameter.Read(context), EveryParameter.Read(context, Period.ParseUnit));
        if (text is not null && every is not null)
        {
            throw ProblemException.InvalidParameter(
                "measure is taken at each frame, so it cannot go with every. Leave out measure: each period has its highest value, " +
                "and for rain its totalMm.");
        }

        var measure = text is null ? null : Rule.ParseMeasure(text, product);
        return new SeriesQuery(product, span, measure, every, context.GetZone() ?? Zone.Jst);
    }
}
