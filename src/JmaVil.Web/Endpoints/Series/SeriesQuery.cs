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
/// <param name="Measure">What is taken at each frame; null for the frames' own values. With periods, each has the peak of this.</param>
/// <param name="Every">Null for a sample at each frame.</param>
/// <param name="Zone">The clock that periods follow.</param>
internal sealed record SeriesQuery(Product Product, SpanOrTimeQuery Span, IRollingMeasure? Measure, PeriodUnit? Every, Zone Zone)
    : IQuery<SeriesQuery>
{
    private static readonly Parameter MeasureParameter = new("measure", "",
        "A measure to take at each frame, such as `total:24h`, `continuous:3h:2mm`, `effective:1.5h` or `max:3h`. " +
        "With `every`, a peak such as `peak:total:24h`.");

    private static readonly Parameter EveryParameter = new("every", "",
        "`hour`, `day`, `month` or `year`: a sample for each such period, with its highest value and its rain. " +
        "Periods follow `tz`, and are JST without it.")
    { Choices = ChoiceSet.Of<PeriodUnit>() };

    public static Parameter[] Parameters => [.. ProductQuery.Parameters, .. SpanOrTimeQuery.Parameters, MeasureParameter, EveryParameter];

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, .. ProductQuery.Problems, ProblemCode.QueryTooLarge, ProblemCode.TablesDisagree,
        ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    public string Unit => Measure?.QuantityOf(Product, span: null).Unit ?? Product.Unit;

    public bool IsPeak => Measure is not null && Every is not null;

    /// <summary>As answers give it.</summary>
    public string? MeasureId => IsPeak ? $"peak:{Measure!.Id}" : Measure?.Id;

    public static SeriesQuery Read(HttpContext context)
    {
        var (product, span) = (ProductQuery.ProductOf(context), SpanOrTimeQuery.Read(context));
        var (text, every) = (MeasureParameter.Read(context), EveryParameter.Read(context, Period.ParseUnit));
        var peak = text is null ? null : MeasureTable.Parse(product, text) as Peak;
        if (peak is not null && every is null)
        {
            throw ProblemException.InvalidParameter(
                $"measure {peak} needs every in a series, as in every=year. For its value at each frame, write measure={peak.Inner.Id}.");
        }

        if (text is not null && peak is null && every is not null)
        {
            throw ProblemException.InvalidParameter(
                "measure is taken at each frame, so it cannot go with every. Leave out measure: each period has its highest value, " +
                "and for rain its totalMm. For each period's highest sum of rain, write such as measure=peak:total:24h.");
        }

        var measure = text is null ? null : peak?.Inner ?? Rule.ParseMeasure(text, product);
        return new SeriesQuery(product, span, measure, every, context.GetZone() ?? Zone.Jst);
    }
}
