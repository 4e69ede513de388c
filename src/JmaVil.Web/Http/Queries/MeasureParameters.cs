using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Http.Queries;

/// <summary>Reads the parameters that say which measure to take.</summary>
internal static class MeasureParameters
{
    private const string Motion = "motion";

    public static readonly Parameter Measure = new("measure", "",
        $"What a cell's value is over time: {MeasureTable.Examples}. `max`, the highest, is the default for a span. `total` is the " +
        "span's rain in mm. A measure with a duration looks back from the frame that `time` chooses.");

    public static readonly Parameter DaysAbove = new("daysAbove", "",
        "A value, such as 30. With a span of time, each cell holds the number of JST days on which it reached that, up to 254. " +
        "With `measure=total`, it is each day's rain that is compared.");

    private static readonly Parameter Between = new("between", "",
        $"`{Motion}` adds to a swath of up to 48 hours what the cores must have crossed between frames, for VIL and the intensities. " +
        "The answer is then an estimate, and says so.");

    public static Parameter[] All => [Measure, DaysAbove, Between];

    /// <summary>Null if the request names none.</summary>
    public static Measure? Read(HttpContext context, Product product)
    {
        if (!context.Request.QueryString.HasValue)
        {
            return null;
        }

        var measure = Measure.Read(context) is { } text ? MeasureTable.Parse(product, text) : null;
        if (DaysAbove.Read(context, Numbers.ParseValue) is { } threshold)
        {
            measure = MeasureTable.CountDays(measure, threshold);
        }

        return Between.Read(context) switch
        {
            null => measure,
            Motion => FilledSwath.Of(product, measure),
            var other => throw ProblemException.InvalidParameter(
                $"between {UserText.Quote(other)} is unknown. Write {Motion}, or leave it out."),
        };
    }
}
