using System.Globalization;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Rules;

/// <summary>One place's values through time, and each measure of them by a plain pass over its definition. Null is missing.</summary>
internal sealed class PlainRain(Product product, List<(DateTime Time, decimal? Value)> frames)
{
    private readonly int period = product.PeriodMinutes;

    public static double? Rounded(decimal? mm) => mm is null ? null : (double)Math.Round(mm.Value, 2, MidpointRounding.AwayFromZero);

    /// <summary>The value before it is rounded, the span's minutes, and those of them that were seen.</summary>
    public (decimal? Value, double Span, double Observed) At(string measure, DateTime time)
    {
        var parts = measure.Split(':');
        var minutes = parts is [_, var text, ..]
            ? (double)Number(text[..^1]) * (text[^1] switch { 'm' => 1, 'h' => 60, _ => 1440 })
            : period;
        var from = time.AddMinutes(-minutes);
        var seen = Seen(from, time, MinuteOf(from, time));
        return parts[0] switch
        {
            "value" => (frames.Single(frame => frame.Time == time).Value, period, seen.Exists(step => step.Time == time) ? period : 0),
            "max" =>
                (frames.Where(frame => frame.Time > from && frame.Time <= time).Max(frame => frame.Value), minutes, seen.Count * period),
            "total" => (seen is [] ? null : Sum(seen), minutes, seen.Count * period),
            "effective" => Effective(time, minutes),
            _ => Continuous(time, minutes, parts is [_, _, var weak] ? Number(weak[..^2]) : 0),
        };
    }

    /// <summary>The rain and the minutes of the steps on the hour that were seen in a span.</summary>
    public (decimal? Mm, double Observed) TotalOnTheHour(DateTime from, DateTime to) =>
        Seen(from, to, minute: 0) is [_, ..] seen ? (Sum(seen), seen.Count * period) : (null, 0);

    private static decimal Number(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private decimal Sum(IEnumerable<(DateTime Time, decimal Value)> steps) => steps.Sum(step => step.Value) * period / 60;

    private int MinuteOf(DateTime from, DateTime to) => frames.Where(frame => frame.Time >= from.AddMinutes(period) && frame.Time <= to)
        .CountBy(frame => frame.Time.Minute).OrderByDescending(each => each.Value).ThenBy(each => each.Key != to.Minute)
        .ThenBy(each => each.Key).FirstOrDefault().Key;

    private List<(DateTime Time, decimal Value)> Seen(DateTime from, DateTime to, int minute) =>
        [.. Steps(from, to, minute).Where(step => step.Value is not null).Select(step => (step.Time, step.Value.Value))];

    private IEnumerable<(DateTime Time, decimal? Value)> Steps(DateTime from, DateTime to, int minute) => frames.Where(
        frame => frame.Time >= from.AddMinutes(period) && frame.Time <= to && (product != Product.Rainfall || frame.Time.Minute == minute));

    private (decimal?, double, double) Effective(DateTime time, double halfLife)
    {
        var (from, minute) = (time.AddDays(-30), MinuteOf(time.AddDays(-1), time));
        var (newest, seen) = (Steps(from, time, minute).Last().Time, Seen(from, time, minute));
        var mm = seen.Sum(step => step.Value * (decimal)Math.Pow(0.5, (newest - step.Time).TotalMinutes / halfLife)) * period / 60;
        var observed = seen.Sum(step => Math.Clamp((step.Time - time).TotalMinutes + (3 * halfLife), 0, period));
        return (Rounded(mm) == 0 && observed == 0 ? null : Math.Round(mm, 10), 3 * halfLife, observed);
    }

    private (decimal?, double, double) Continuous(DateTime time, double lull, decimal weakMm)
    {
        var minute = MinuteOf(time.AddDays(-1), time);
        var seen = Seen(time.AddDays(-30), time, minute);
        var (value, weak, start) = (0m, double.PositiveInfinity, time);
        foreach (var (index, step) in seen.Index())
        {
            // Rates are added up here, and divided only at the end.
            var hourSteps = seen[Math.Max(index - 12, 0)..(index + 1)].FindAll(each => each.Time >= step.Time.AddMinutes(period - 60));
            weak = Rounded(Sum(hourSteps)) > (double)weakMm ? 0 : weak + period;
            start = value > 0 ? start : new[] { step.Time.AddHours(-1), time.AddDays(-30) }.Max();
            value = weak > lull - 60 ? 0 : value > 0 ? value + step.Value : hourSteps.Sum(each => each.Value);
        }

        var span = Math.Max(value > 0 ? (time - start).TotalMinutes : 0, lull);
        var observed = Seen(time.AddMinutes(-span), time, minute).Count * period;
        return (value == 0 && observed == 0 ? null : value * period / 60, span, observed);
    }
}
