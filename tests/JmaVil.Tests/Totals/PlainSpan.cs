using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Tests.Operations;

namespace JmaVil.Tests.Totals;

/// <summary>What the measures of a span must be, by a plain pass over every stored frame, in decimal arithmetic.</summary>
internal sealed record PlainSpan(PlainHistory Archive, DateTime From, DateTime To, bool IsOnTheHour = false)
{
    private int Period => Archive.Product.PeriodMinutes;

    private List<(DateTime Time, Weather Weather)> Steps => field ??= FindSteps();

    public double Minutes => (To - From).TotalMinutes;

    public double ObservedMinutes(Cell cell) => Period * Steps.Count(step => Archive.ValueAt(step.Weather, cell) is not null);

    public decimal? ExactTotal(Cell cell) =>
        ObservedMinutes(cell) == 0 ? null : Steps.Sum(step => (decimal?)Archive.ValueAt(step.Weather, cell) * Period) / 60;

    public double? Total(Cell cell) => ExactTotal(cell) is { } mm ? (double)Math.Round(mm, 2, MidpointRounding.AwayFromZero) : null;

    /// <summary>Of the frames after the start.</summary>
    public double? Highest(Cell cell) =>
        Archive.Frames.Where(frame => frame.Time > From && frame.Time <= To).Max(frame => Archive.ValueAt(frame.Weather, cell));

    public double? DaysWithTotalAbove(Cell cell, double threshold)
    {
        var totals = new List<double?>();
        for (var start = From.AddHours(9).Date.AddHours(-9); start < To; start = start.AddDays(1))
        {
            var end = start.AddDays(1);
            totals.Add(new PlainSpan(Archive, start < From ? From : start, end > To ? To : end, IsOnTheHour: true).Total(cell));
        }

        return totals.TrueForAll(total => total is null) ? null : totals.Count(total => total >= threshold);
    }

    private List<(DateTime Time, Weather Weather)> FindSteps()
    {
        var inside = Archive.Frames.FindAll(frame => frame.Time.AddMinutes(-Period) >= From && frame.Time <= To);
        if (Archive.Product != Product.Rainfall)
        {
            return inside;
        }

        var minute = IsOnTheHour ? 0 : Enumerable.Range(0, 60)
            .OrderByDescending(minute => inside.Count(frame => frame.Time.Minute == minute)).ThenBy(minute => minute != To.Minute).First();
        return inside.FindAll(frame => frame.Time.Minute == minute);
    }
}
