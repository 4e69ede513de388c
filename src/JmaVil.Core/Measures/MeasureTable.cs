using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>Every measure, by the name that requests give it. A new one needs a row here and a file of its own, and nothing else.</summary>
internal static class MeasureTable
{
    private static readonly Row[] Rows =
    [
        new("value", "value", NeedsRain: false, text => text.Arguments is [] ? FrameValue.Instance : null),
        new("max", "max, max:3h", NeedsRain: false, text => text.Arguments switch
        {
            [] => new Highest(),
            [var duration] => new Highest(text.Id, text.WholePeriods(duration)),
            _ => null,
        }),
        new("total", "total, total:24h", NeedsRain: true, text => text.Arguments switch
        {
            [] => new Total(),
            [var duration] => new Total(text.Id, text.WholePeriods(duration)),
            _ => null,
        }),
        new("continuous", "continuous:3h:2mm", NeedsRain: true, text => text.Arguments switch
        {
            [var lull] => new Continuous(text.Id, text.WholeHours(lull), WeakMm: 0),
            [var lull, var weak] => new Continuous(text.Id, text.WholeHours(lull), text.Millimetres(weak)),
            _ => null,
        }),
        new("effective", "effective:1.5h", NeedsRain: true, text => text.Arguments switch
        {
            [var halfLife] => new Effective(text.Id, text.Duration(halfLife)),
            _ => null,
        }),
    ];

    /// <summary>How each measure is written.</summary>
    public static string Examples => string.Join(", ", Rows.Select(row => row.Examples));

    /// <exception cref="ProblemException">The text is no measure, or none for that product.</exception>
    public static Measure Parse(Product product, string given)
    {
        var text = new MeasureText(UserText.Narrow(given).Trim(' ').ToLowerInvariant(), product);
        var row = Array.Find(Rows, row => row.Name == text.Name) ?? throw text.Refused($"is unknown. Use one of {Examples}.");
        if (row.NeedsRain && !product.IsRain)
        {
            throw text.Refused($"adds up rain, and {product} is in {product.Unit}. " +
                $"Use max, or one of {string.Join(", ", Product.All.Where(other => other.IsRain))}.");
        }

        return row.Read(text) ?? throw text.Refused($"is not understood. Write it as in {row.Examples}.");
    }

    /// <summary>The measure that counts the days on which another reached a threshold.</summary>
    public static Measure CountDays(Measure? daily, double threshold) => daily switch
    {
        null or Highest { Duration: null } => new DaysAbove(threshold),
        Total { Duration: null } => new DaysOfRainAbove(threshold),
        _ => throw ProblemException.InvalidParameter(
            $"daysAbove compares each day's max or total, and not its {daily}. Write measure=total, or leave measure out."),
    };

    /// <param name="Name">What comes before the first colon.</param>
    /// <param name="Examples">For errors and the API document.</param>
    /// <param name="NeedsRain">Whether it is only for the products whose values add up to rain.</param>
    /// <param name="Read">Gives null if the text has too many parts, or too few.</param>
    private sealed record Row(string Name, string Examples, bool NeedsRain, Func<MeasureText, Measure?> Read);
}
