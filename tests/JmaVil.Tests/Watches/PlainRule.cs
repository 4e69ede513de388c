using System.Globalization;
using JmaVil.Core.Radar.Products;
using JmaVil.Tests.Rules;

namespace JmaVil.Tests.Watches;

/// <summary>A rule at one site, by plain passes over the definitions of its measures and of their bounds. Null is a missing cell.</summary>
internal sealed class PlainRule(string rule, Product product, List<(DateTime Time, decimal? Value)> frames)
{
    private readonly PlainRain rain = new(product, frames);
    private readonly int period = product.PeriodMinutes;
    private readonly Dictionary<DateTime, double> seen =
        frames.Where(frame => frame.Value is not null).ToDictionary(frame => frame.Time, frame => (double)frame.Value.Value);

    public bool IsSeenAt(DateTime time) => seen.ContainsKey(time);

    public bool IsMetAt(DateTime time) => IsMetBy(measure => PlainRain.Rounded(rain.At(measure, time).Value));

    /// <summary>Whether it is met once each measure is raised for its unseen time.</summary>
    public bool MayBeMetAt(DateTime time) => IsMetBy(measure => Math.Round(Raised(measure, time) + 1e-9, 2));

    private bool IsMetBy(Func<string, double?> valueOf) => rule.Split(" or ").Any(alternative => alternative.Split(" and ")
        .Select(condition => condition.Split(">="))
        .All(parts => valueOf(parts[0]) >= double.Parse(parts[1], CultureInfo.InvariantCulture)));

    private double Raised(string measure, DateTime time)
    {
        var (exact, span, observed) = rain.At(measure, time);
        var value = (double)(exact ?? 0);
        if (observed >= span)
        {
            return value;
        }

        var steps = Enumerable.Range(0, (int)(span / period)).Select(step => time.AddMinutes(-step * period)).ToList();
        var unseen = steps.FindAll(step => !IsSeenAt(step));
        var rate = steps.Concat(unseen.SelectMany(HourBeforeGapOf)).Max(step => seen.GetValueOrDefault(step));
        return measure.Split(':')[0] switch
        {
            "max" => Math.Max(value, rate),
            "effective" => value + unseen.Sum(step => rate * period / 60 * Math.Pow(0.5, (time - step).TotalMinutes / (span / 3))),
            _ => value + (rate * (span - observed) / 60),
        };
    }

    private IEnumerable<DateTime> HourBeforeGapOf(DateTime unseen)
    {
        var lastSeen = seen.Keys.Where(time => time < unseen).DefaultIfEmpty(unseen).Max();
        return Enumerable.Range(0, 60 / period).Select(step => lastSeen.AddMinutes(-step * period));
    }
}
