using System.Text.RegularExpressions;

namespace JmaVil.Core.Radar.Times;

/// <summary>Reads a duration as users write it: a number with <c>m</c>, <c>h</c> or <c>d</c>, such as <c>1.5h</c>.</summary>
internal static partial class Durations
{
    /// <summary>Null if the text is no duration. One of over 4,000 years is taken as that long.</summary>
    public static TimeSpan? Parse(string text)
    {
        if (Text().Match(text) is not { Success: true, Groups: [_, var number, var unit] })
        {
            return null;
        }

        var minutes = decimal.Parse(number.ValueSpan, provider: null) * unit.Value switch { "m" => 1, "h" => 60, _ => 1440 };
        return new TimeSpan((long)(Math.Min(minutes, int.MaxValue) * TimeSpan.TicksPerMinute));
    }

    [GeneratedRegex(@"^([0-9]{1,9}(?:\.[0-9]{1,9})?)([mhd])\z")]
    private static partial Regex Text();
}
