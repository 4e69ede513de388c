using JmaVil.Core.Alerts.Rules;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>The parameters that say what makes a hit.</summary>
internal sealed record RuleQuery(RuleOptions Options) : IQuery<RuleQuery>
{
    private static readonly Parameter ThresholdParameter =
        new("threshold", 30.0, "The value at which a place is hit. For a frame's value, it is the product's storm threshold by default.");

    private static readonly Parameter MeasureParameter = new("measure", "",
        "What `threshold` is held against at each frame, such as `total:24h`, `continuous:3h:2mm`, `effective:1.5h` or `max:3h`. " +
        "By default, the frame's value.");

    private static readonly Parameter RuleParameter = new("rule", "",
        "In place of `measure` and `threshold`, up to 8 conditions, as in `total:1h>=60 or total:1h>=40 and total:24h>=150`. " +
        "A threshold may be a column of the places, in brackets: `total:1h>=[limit]`.");

    private static readonly Parameter Over = new("over", "",
        "`mean` takes the measures of each frame's mean by area, as for a catchment. By default, any one `cell` can be hit.")
    { Choices = MeasureParameters.OverChoices };

    private static readonly Parameter Property =
        new("thresholdProperty", "", "The column or property that gives each place a threshold of its own. A blank takes `threshold`.");

    public static Parameter[] Parameters => [ThresholdParameter, MeasureParameter, RuleParameter, Over, Property];

    public static RuleQuery Read(HttpContext context) => new(RuleOptions.Of(
        ProductQuery.ProductOf(context), RuleParameter.Read(context), MeasureParameter.Read(context),
        ThresholdParameter.Read(context, Numbers.ParseValue), Over.Read(context), Property.Read(context)));
}
