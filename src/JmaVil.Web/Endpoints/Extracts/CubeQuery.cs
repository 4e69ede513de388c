using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Extracts;

/// <summary>What a cube's steps are: the frames' own values, a measure at each frame, or hours.</summary>
/// <param name="IsHourly">Whether it has a step for each hour, and not for each frame.</param>
/// <param name="Measure">Null for the frames' own values, and for hours.</param>
internal sealed record CubeQuery(bool IsHourly, IRollingMeasure? Measure) : IQuery<CubeQuery>
{
    private static readonly Parameter Every = new("every", "",
        "`hour`: a step for each hour. For rain it is the hour's mm, which can be summed, and otherwise the hour's highest value.")
    { Choices = new("CubeStep", ["hour"]) };

    private static readonly Parameter MeasureParameter = new("measure", "",
        "A measure to take at each frame, such as `total:3h`, `continuous:3h:2mm`, `effective:1.5h` or `max:3h`. Not with `every`.");

    public static Parameter[] Parameters => [Every, MeasureParameter];

    public static CubeQuery Read(HttpContext context)
    {
        var (every, text) = (Every.Read(context), MeasureParameter.Read(context));
        if (every is not null && !every.Equals("hour", StringComparison.OrdinalIgnoreCase))
        {
            throw ProblemException.InvalidParameter($"every {UserText.Quote(every)} is not for cubes. Use hour, or leave it out.");
        }

        if (every is not null && text is not null)
        {
            throw ProblemException.InvalidParameter(
                "measure is taken at each frame, so it cannot go with every. Leave out one of them.");
        }

        var measure = Rule.ParseMeasure(text, ProductQuery.ProductOf(context));
        return new CubeQuery(IsHourly: every is not null, measure is FrameValue ? null : measure);
    }
}
