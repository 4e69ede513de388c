using System.Text.RegularExpressions;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>Reads the parts of a measure as a user wrote it, such as <c>continuous:3h:2mm</c>.</summary>
/// <param name="Id">The whole text, in lower case.</param>
/// <param name="Product">Whose frames it is to be taken of.</param>
internal sealed partial record MeasureText(string Id, Product Product)
{
    public static readonly TimeSpan LongestDuration = TimeSpan.FromDays(30);

    public string Name => Id.Split(':')[0];

    /// <summary>What follows the name.</summary>
    public string[] Arguments => Id.Split(':')[1..];

    /// <summary>For a measure that wraps another: the one that follows its name, as <c>total:3h</c> does in <c>name:total:3h</c>.</summary>
    public Measure? Inner => Arguments is [] || Arguments[0] == Name ? null : MeasureTable.Parse(Product, string.Join(':', Arguments));

    /// <summary>A number with <c>m</c>, <c>h</c> or <c>d</c>.</summary>
    public TimeSpan Duration(string text)
    {
        var duration = Durations.Parse(text)
            ?? throw Refused($"has the duration {UserText.Quote(text)}. Write a number with m, h or d, such as 30m, 24h or 3d.");
        if (duration <= TimeSpan.Zero || duration > LongestDuration)
        {
            throw Refused($"has the duration {text}. Give more than 0 and at most {LongestDuration.TotalDays}d, or for longer a span.");
        }

        return duration;
    }

    /// <summary>A duration that the product's frames tile.</summary>
    public TimeSpan WholePeriods(string text)
    {
        var duration = Duration(text);
        if (duration.Ticks % (Product.PeriodMinutes * TimeSpan.TicksPerMinute) != 0)
        {
            throw Refused($"is no multiple of the {Product.PeriodMinutes} minutes that a frame of {Product} covers. Give such a multiple.");
        }

        return duration;
    }

    public int WholeHours(string text)
    {
        var duration = Duration(text);
        if (duration.Ticks % TimeSpan.TicksPerHour != 0)
        {
            throw Refused("needs whole hours, as in continuous:3h:2mm.");
        }

        return (int)duration.TotalHours;
    }

    public double Millimetres(string text) => Amount().Match(text) is { Success: true, Groups: [_, var number] }
        ? double.Parse(number.ValueSpan, provider: null)
        : throw Refused($"has the amount {UserText.Quote(text)}. Write a number with mm, as in continuous:3h:2mm.");

    public ProblemException Refused(string why) => ProblemException.InvalidParameter($"measure {UserText.Quote(Id)} {why}");

    [GeneratedRegex(@"^([0-9]{1,9}(?:\.[0-9]{1,9})?)mm\z")]
    private static partial Regex Amount();
}
