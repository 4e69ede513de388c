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
/// Each cell's highest value, rain and time seen by the hour, day, month or year, for series and cubes. The highest value takes every
/// frame after the span's start. The rain and the time seen take the span's steps.
/// </summary>
internal sealed class PeriodAggregator(History history, CellSet cells, Steps steps, PeriodUnit unit, Zone zone)
{
    private const int BytesPerCell = sizeof(long) + sizeof(int) + sizeof(byte);

    private static readonly LevelTable NoLevels = new(decimalScale: 0, []);

    private readonly SampleReader reader = new(history, cells)
    {
        DailyHighestIsEnough = !steps.Timeline.Product.IsRain && unit != PeriodUnit.Hour && zone == Zone.Jst,
    };

    private readonly long[] rain = new long[cells.Count];
    private readonly int[] unseenMinutes = new int[cells.Count];
    private readonly long[] rainOfLevel = new long[256];

    /// <summary>Each cell's highest level under each table. Only a period whose frames' tables disagree has more than one.</summary>
    private readonly List<(LevelTable Table, byte[] Levels)> highest = [(NoLevels, new byte[cells.Count])];
    private (LevelTable? Table, int Weight) rainSource;
    private int stepMinutes;

    public static long MostBytes(long cells) => (BytesPerCell * cells) + SampleReader.MostBytes(cells);

    /// <summary>The periods that some frames lie in, oldest first.</summary>
    public static List<Period> PeriodsOf(IEnumerable<FrameEntry> frames, PeriodUnit unit, Zone zone)
    {
        var periods = new List<Period>();
        foreach (var frame in frames)
        {
            if (periods.Count == 0 || frame.Time > periods[^1].End)
            {
                periods.Add(Period.Of(frame.Time, unit, zone));
            }
        }

        return periods;
    }

    /// <summary>Goes through the span, or one period of it, and gives each period that has frames once its cells can be read.</summary>
    public async IAsyncEnumerable<Period> ReadAsync(Period? only, [EnumeratorCancellation] CancellationToken cancel)
    {
        var after = only is { } one && one.Start > steps.From ? one.Start : steps.From;
        var frames = steps.Timeline.Between(after.AddTicks(1), only?.End < steps.To ? only.Value.End : steps.To);
        Period? period = null;
        await foreach (var sample in reader.ReadAsync(steps.Timeline, frames, cancel))
        {
            if (period is { } ended && sample.Entry.Time > ended.End)
            {
                yield return ended;
                period = null;
            }

            if (period is null)
            {
                period = Period.Of(sample.Entry.Time, unit, zone);
                Clear();
            }

            RaiseHighest(sample);
            if (steps.Includes(sample.Entry))
            {
                AddStep(sample);
            }
        }

        if (period is { } last)
        {
            yield return last;
        }
    }

    /// <summary>The highest of the slots from one up to another.</summary>
    public Reading HighestIn(int first, int end)
    {
        var found = Reading.Missing;
        foreach (var (table, levels) in highest)
        {
            var reading = Reading.Of(end == first + 1 ? levels[first] : Maximum.Of(levels.AsSpan(first..end)), table);
            if (reading.Value > (found.Value ?? double.NegativeInfinity))
            {
                found = reading;
            }
        }

        return found;
    }

    public int SeenMinutesAt(int slot) => stepMinutes - unseenMinutes[slot];

    /// <summary>In mm, not rounded; NaN if the cell was seen in no step.</summary>
    public double RainAt(int slot) => SeenMinutesAt(slot) > 0 ? (double)rain[slot] / Rain.UnitsPerMm : double.NaN;

    private void Clear()
    {
        Array.Clear(rain);
        Array.Clear(unseenMinutes);
        stepMinutes = 0;
        highest.RemoveRange(1, highest.Count - 1);
        highest[0] = (NoLevels, highest[0].Levels);
        Array.Clear(highest[0].Levels);
    }

    private void RaiseHighest(CellSample sample)
    {
        var index = highest.FindIndex(each => Agree(each.Table, sample.Table));
        if (index < 0)
        {
            index = highest.Count;
            highest.Add((sample.Table, new byte[cells.Count]));
        }

        var (table, levels) = highest[index];
        highest[index] = (sample.Table.LastLevel > table.LastLevel ? sample.Table : table, levels);
        Maximum.Raise(levels, sample.Levels.Span);
    }

    private static bool Agree(LevelTable one, LevelTable other) =>
        one.LastLevel == 0 || other.LastLevel == 0 || Level.Starts(one, other) || Level.Starts(other, one);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddStep(CellSample sample)
    {
        var entry = sample.Entry;
        var minutes = Rain.MinutesOf(entry);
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
}
