using System.Runtime.CompilerServices;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Series;

/// <summary>
/// Places by the hour, day, month or year. The highest value takes every frame after the span's start. The rain and the time that
/// was seen take the span's steps.
/// </summary>
internal sealed class PeriodSeries(History history, CellSet cells)
{
    public const int BytesPerCell = sizeof(long) + sizeof(int);

    private readonly long[] rain = new long[cells.Count];
    private readonly int[] unseenMinutes = new int[cells.Count];
    private readonly (double Value, byte Level)[] highest = new (double, byte)[cells.PlaceCount];
    private readonly long[] rainOfLevel = new long[256];
    private (LevelTable? Table, int Weight) rainSource;
    private int stepMinutes;

    /// <summary>The number of periods that have frames.</summary>
    public static int CountOf(Steps steps, PeriodUnit unit, Zone zone)
    {
        var (count, end) = (0, DateTime.MinValue);
        foreach (var frame in FramesOf(steps))
        {
            if (frame.Time > end)
            {
                count++;
                end = Period.Of(frame.Time, unit, zone).End;
            }
        }

        return count;
    }

    /// <summary>A row for each period that has frames.</summary>
    public async Task<List<SeriesRow>> ReadAsync(Steps steps, PeriodUnit unit, Zone zone, CancellationToken cancel)
    {
        var (product, frames, rows) = (steps.Timeline.Product, FramesOf(steps), new List<SeriesRow>());
        var reader = new SampleReader(history, cells)
        {
            DailyHighestIsEnough = !product.IsRain && unit != PeriodUnit.Hour && zone == Zone.Jst,
        };

        Period? period = null;
        await foreach (var sample in reader.ReadAsync(steps.Timeline, frames, cancel))
        {
            if (period is { } ended && sample.Entry.Time > ended.End)
            {
                rows.Add(Finish(ended));
                period = null;
            }

            period ??= Period.Of(sample.Entry.Time, unit, zone);
            RaiseHighest(sample);
            if (steps.Includes(sample.Entry))
            {
                AddStep(sample);
            }
        }

        if (period is { } last)
        {
            rows.Add(Finish(last));
        }

        return rows;
    }

    private static FrameRun FramesOf(Steps steps) => steps.Timeline.Between(steps.From.AddTicks(1), steps.To).RequireWithinLimit();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RaiseHighest(CellSample sample)
    {
        var levels = sample.Levels.Span;
        for (var place = 0; place < highest.Length; place++)
        {
            var (first, end) = cells.SlotsOf(place);
            var level = end == first + 1 ? levels[first] : Maximum.Of(levels[first..end]);
            if (sample.Table.ValueOf(level) is { } value && (highest[place].Level == Level.Missing || value > highest[place].Value))
            {
                highest[place] = (value, level);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStep(CellSample sample)
    {
        var (entry, minutes) = (sample.Entry, Rain.MinutesOf(sample.Entry));
        if (entry.Product.IsRain && rainSource != (sample.Table, Rain.WeightOf(entry)))
        {
            Rain.UnitsByLevel(entry, sample.Table, rainOfLevel);
            rainSource = (sample.Table, Rain.WeightOf(entry));
        }

        stepMinutes += minutes;
        var levels = sample.Levels.Span;
        var skipsDryCells = rainOfLevel[Level.NoEcho] == 0;
        for (var slot = 0; slot < levels.Length; slot++)
        {
            if (skipsDryCells && levels[slot] == Level.NoEcho)
            {
                var dryCells = levels[slot..].IndexOfAnyExcept(Level.NoEcho);
                if (dryCells < 0)
                {
                    break;
                }

                slot += dryCells;
            }

            rain[slot] += rainOfLevel[levels[slot]];
            unseenMinutes[slot] += levels[slot] == Level.Missing ? minutes : 0;
        }
    }

    /// <summary>Makes a period's row, and starts the next period.</summary>
    private SeriesRow Finish(Period period)
    {
        var places = new PlaceSample[cells.PlaceCount];
        for (var place = 0; place < places.Length; place++)
        {
            var (value, level) = highest[place];
            places[place] = SumOf(place).ToSample() with { Max = level == Level.Missing ? double.NaN : value, Level = level };
        }

        Array.Clear(rain);
        Array.Clear(unseenMinutes);
        Array.Clear(highest);
        stepMinutes = 0;
        return new SeriesRow(period.End, places, period.Start);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AreaSum SumOf(int place)
    {
        var sum = new AreaSum();
        for (var (run, endRun) = cells.RunsOf(place); run < endRun; run++)
        {
            var cellArea = cells.CellAreaOf(run);
            for (var (slot, end) = cells.SlotsOfRun(run); slot < end; slot++)
            {
                var seenMinutes = stepMinutes - unseenMinutes[slot];
                var mm = (double)rain[slot] / Rain.UnitsPerMm;
                sum.Add(cellArea, seenMinutes > 0 ? mm : double.NaN, seenMinutes);
            }
        }

        return sum;
    }
}
