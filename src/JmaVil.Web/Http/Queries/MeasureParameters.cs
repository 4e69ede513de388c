using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Http.Queries;

/// <summary>Reads the parameters that say which measure to take.</summary>
internal static class MeasureParameters
{
    public static readonly Parameter Measure = new("measure", "",
        $"What a cell's value is over time: {MeasureTable.Examples}. `max`, the highest, is the default for a span. `total` is the " +
        "span's rain in mm. A measure with a duration looks back from the frame that `time` chooses.");

    /// <summary>Whether a rule is held against each cell of a place, or against their mean.</summary>
    public static readonly ChoiceSet OverChoices = new("RuleOver", ["cell", "mean"]);

    /// <summary>One for each of <see cref="MeasureTable.Wrappers"/>.</summary>
    private static readonly Parameter[] Wrappers =
    [
        .. MeasureTable.Wrappers.Select(row => new Parameter(row.Parameter, "", row.Description)
        {
            Choices = row.Choices is null ? null : new(char.ToUpperInvariant(row.Parameter[0]) + row.Parameter[1..], row.Choices),
        }),
    ];

    public static Parameter[] All => [Measure, .. Wrappers];

    /// <summary>Null if the request names none.</summary>
    public static Measure? Read(HttpContext context, Product product)
    {
        if (!context.Request.QueryString.HasValue)
        {
            return null;
        }

        var measure = Measure.Read(context) is { } text ? MeasureTable.Parse(product, text) : null;
        foreach (var (row, parameter) in MeasureTable.Wrappers.Zip(Wrappers))
        {
            if (parameter.Read(context) is { } argument)
            {
                measure = row.Wrap(product, measure ?? Highest.OfSpan, argument);
            }
        }

        return measure;
    }
}
