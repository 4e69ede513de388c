using System.Globalization;
using System.Text.RegularExpressions;
using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Days;

/// <summary>What makes a day a hit, and what to add up for the places that it hit.</summary>
/// <param name="Product">Whose frames.</param>
/// <param name="Span">The span as it was asked for.</param>
/// <param name="Measure">Each day's highest value, or its total.</param>
/// <param name="Threshold">In the unit of that measure.</param>
/// <param name="SumProperty">The name of one of the places' columns.</param>
internal sealed partial record DayQuery(Product Product, SpanOrTimeQuery Span, Measure Measure, double Threshold, string? SumProperty)
    : IQuery<DayQuery>
{
    private static readonly Parameter MeasureParameter =
        new("measure", "max", "What is compared for each day: its highest value (`max`, the default), or its rain (`total`).")
        { Choices = new("DailyMeasure", ["max", "total"]) };

    private static readonly Parameter ThresholdParameter = new("threshold", 30.0,
        "The value at which a cell is hit. For `max` it is the product's storm threshold by default, and `total` needs one.");

    private static readonly Parameter Sum = new("sumProperty", "",
        "A column of numbers, such as insured values, to add up over the places that each day hit. A blank counts as 0.")
    { NamesColumn = true };

    public static Parameter[] Parameters =>
        [.. ProductQuery.Parameters, .. SpanOrTimeQuery.Parameters, MeasureParameter, ThresholdParameter, Sum];

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, ProblemCode.UnknownProduct, ProblemCode.FrameNotFound, ProblemCode.QueryTooLarge,
        ProblemCode.TablesDisagree, ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    public string Unit => Measure.QuantityOf(Product, TimeSpan.FromDays(1)).Unit;

    public static DayQuery Read(HttpContext context)
    {
        var product = ProductQuery.ProductOf(context);
        var measure = MeasureTable.Parse(product, MeasureParameter.Read(context) ?? "max");
        if (measure is not IDailyMeasure || measure.Duration is not null)
        {
            throw ProblemException.InvalidParameter(
                $"days compares each day's max or total, and not its {measure}. Write measure=total, or leave measure out.");
        }

        var threshold = ThresholdParameter.Read(context, Numbers.ParseValue);
        if (threshold is null && measure is Total)
        {
            throw ProblemException.InvalidParameter(
                "threshold is missing, and total has no default. Add your own in mm, as in threshold=100.");
        }

        return new DayQuery(product, SpanOrTimeQuery.Read(context), measure, threshold ?? product.StormThreshold, Sum.Read(context));
    }

    /// <summary>Each place's number in the column to add up; null if none was named.</summary>
    /// <exception cref="ProblemException">The column is unknown, or has text that is no number.</exception>
    public decimal[]? AmountsIn(PlaceList list) =>
        SumProperty is null ? null : [.. list.TextsOf(Sum.Name, SumProperty).Select((text, index) => ParseAmount(text, list, index))];

    private decimal ParseAmount(string? text, PlaceList list, int index)
    {
        if (text is null)
        {
            return 0;
        }

        var plain = UserText.Narrow(text);
        if (WithThousands().IsMatch(plain))
        {
            plain = plain.Replace(",", "", StringComparison.Ordinal);
        }

        // The limit keeps the sum of the longest list within a decimal.
        if (decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount) && Math.Abs(amount) < 1e23m)
        {
            return amount;
        }

        throw ProblemException.InvalidParameter(
            $"Row {index + 1:N0} of the places, {UserText.Quote(list.Places[index].Name)}, has {UserText.Quote(text)} in " +
            $"{UserText.Quote(SumProperty)}. Write a number with no unit, such as 1,200,000, or leave it blank.");
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?\z")]
    private static partial Regex WithThousands();
}
