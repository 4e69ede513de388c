using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>Every measure, by the name that requests give it. A new one needs a row here and a file of its own.</summary>
internal static class MeasureTable
{
    private static readonly Row[] Rows =
    [
        new("value", "value", NeedsRain: false, text => text.Arguments is [] ? FrameValue.Instance : null),
        new("max", "max, max:3h", NeedsRain: false, text => text.Arguments switch
        {
            [] => Highest.OfSpan,
            [var duration] => new TrailingHighest(text.Id, text.WholePeriods(duration)),
            _ => null,
        }),
        new("total", "total, total:24h", NeedsRain: true, text => text.Arguments switch
        {
            [] => new Total(),
            [var duration] => new TrailingTotal(text.Id, text.WholePeriods(duration)),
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
        new("peak", "peak:total:3h", NeedsRain: true, text => Peak.Of(text.Id, text.Inner)),
    ];

    /// <summary>
    /// The measures that wrap the one which <c>measure</c> names, each asked for by a parameter of its own. Innermost first.
    /// </summary>
    public static IReadOnlyList<Wrapper> Wrappers { get; } =
    [
        new("daysAbove",
            "A value, such as 30. With a span of time, each cell holds the number of JST days on which it reached that, up to 254. " +
            "With `measure=total`, it is each day's rain that is compared.",
            (_, inner, text) => DaysAbove.Of(inner, Numbers.ParseValue("daysAbove", text))),
        new("between",
            "`motion` adds to a swath of up to 48 hours what the cores must have crossed between frames, for VIL and the intensities. " +
            "The answer is then an estimate, and says so.",
            (product, inner, text) => text == "motion"
                ? FilledSwath.Of(product, inner)
                : throw ProblemException.InvalidParameter($"between {UserText.Quote(text)} is unknown. Write motion, or leave it out."),
            Choices: ["motion"]),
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

    /// <param name="Parameter">The name of the parameter.</param>
    /// <param name="Description">For the API document.</param>
    /// <param name="Wrap">Takes the product, the inner measure and the parameter's text.</param>
    /// <param name="Choices">All the texts that it takes, if they are few.</param>
    public sealed record Wrapper(
        string Parameter, string Description, Func<Product, Measure, string, Measure> Wrap, IReadOnlyList<string>? Choices = null);

    /// <param name="Name">What comes before the first colon.</param>
    /// <param name="Examples">For errors and the API document.</param>
    /// <param name="NeedsRain">Whether it is only for the products whose values add up to rain.</param>
    /// <param name="Read">Gives null if the text has too many parts, or too few.</param>
    private sealed record Row(string Name, string Examples, bool NeedsRain, Func<MeasureText, Measure?> Read);
}
