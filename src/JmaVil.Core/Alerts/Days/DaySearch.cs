using System.Collections;
using System.Runtime.CompilerServices;
using JmaVil.Core.Measures;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Alerts.Days;

/// <summary>What one JST day did to some places.</summary>
/// <param name="Day">The day's frames within the span.</param>
/// <param name="IsSeen">Whether any frame saw any of the places' cells.</param>
/// <param name="HitPlaces">The places with a cell that reached the threshold; null if there is none.</param>
/// <param name="AreaKm2">The area of the cells that did, each cell once.</param>
/// <param name="Max">The highest of their values.</param>
/// <param name="MaxCell">The first cell with it, from the north-west.</param>
internal sealed record DayHits(
    Day Day, bool IsSeen, BitArray? HitPlaces = null, double AreaKm2 = 0, double Max = 0, Cell MaxCell = default);

/// <summary>
/// Finds the days on which places reached a threshold. It folds only the days whose strongest frame leaves that possible.
/// </summary>
internal sealed class DaySearch
{
    private const int DaysAtOnce = 2;

    /// <summary>A day's values and their classes, with a batch of packed frames.</summary>
    private const long BytesPerDay = 32 << 20, BytesPerMosaicDay = 64 << 20;

    private readonly MeasureSources sources;
    private readonly CellSet places;
    private readonly Measure daily;
    private readonly double threshold;

    /// <summary>Each of the places' cells once, from the north-west.</summary>
    private readonly List<CellRun> cells;
    private readonly GridPart part;

    /// <param name="sources">Reads the frames.</param>
    /// <param name="places">The places.</param>
    /// <param name="daily">The highest value of a span, or its total.</param>
    /// <param name="threshold">In the unit of that measure.</param>
    public DaySearch(MeasureSources sources, CellSet places, Measure daily, double threshold)
    {
        (this.sources, this.places, this.daily, this.threshold) = (sources, places, daily, threshold);
        var lattice = Lattice.Of(places.Grid);
        cells = CellRun.Join([.. Enumerable.Range(0, places.RunCount).Select(places.RunAt)]);
        part = GridPart.Holding(lattice, cells, lattice.Count)!;
    }

    public long MostBytes => part.IsSmall ? BytesPerDay / 2 : DaysAtOnce * (part.Lattice.IsMosaic ? BytesPerMosaicDay : BytesPerDay);

    /// <summary>Each day that has frames after one instant and up to another, oldest first.</summary>
    public async IAsyncEnumerable<DayHits> ReadAsync(
        Timeline timeline, DateTime after, DateTime to, [EnumeratorCancellation] CancellationToken cancel)
    {
        var days = timeline.Between(after.AddTicks(1), to).RequireWithinLimit().Days.ToList();
        var quietAndSeen = await FindQuietAndSeenAsync(days, cancel);
        async Task<DayHits> ReadDayAsync(Day day, CancellationToken stopped)
        {
            var start = day.End.AddDays(-1);
            var span = TimeRange.Between((start > after ? start : after).AddTicks(1), day.End < to ? day.End : to);
            var resolved = (daily.SpanRule with { IsOnTheHour = true }).Resolve(new Selection(day.Product, span, daily), timeline);
            using var values = await ((IGridMeasure)daily).FoldAsync(resolved, part, sources, stopped);
            return Tally(day, values);
        }

        var toFold = days.Where(day => cells.Count > 0 && !quietAndSeen.Contains(day));
        await using var folded = ReadAhead.SelectAsync(toFold, DaysAtOnce, ReadDayAsync, cancel).GetAsyncEnumerator(cancel);
        foreach (var day in days)
        {
            if (cells.Count > 0 && !quietAndSeen.Contains(day) && await folded.MoveNextAsync())
            {
                yield return folded.Current;
            }
            else
            {
                yield return new DayHits(day, IsSeen: cells.Count > 0);
            }
        }
    }

    /// <summary>
    /// The days that reached the threshold nowhere, and on which some cell was seen. One piece with many of the cells nearly always
    /// shows that, so only its summaries are read.
    /// </summary>
    private async Task<HashSet<Day>> FindQuietAndSeenAsync(List<Day> days, CancellationToken cancel)
    {
        var found = new HashSet<Day>();
        if (cells.Count == 0)
        {
            return found;
        }

        var probe = cells.GroupBy(run => part.Lattice.PieceOf(new Cell(run.Row, run.FirstColumn))).MaxBy(runs => runs.Count())!.ToArray();
        var layout = PieceLayout.Of(new CellSet(places.Grid, [0, probe.Length], probe), isPooled: true);
        var isWholeGrid = cells.Sum(run => (long)run.Length) == places.Grid.CellCount;
        var outlines = isWholeGrid
            ? days.Select(day => new DayOutline(day)).ToAsyncEnumerable()
            : new DayPlanner(sources.History, layout) { Floor = double.PositiveInfinity }.ReadAsync(days, cancel);
        await foreach (var outline in outlines)
        {
            var most = daily.SpanRule.TakesSteps ? Rain.RoundMm(outline.MostRainAt(0)) : outline.MostValueAt(0);
            var isSeen = isWholeGrid ? outline.Day.Max is not null : outline.SlotGaps?[0] is not (null or Gaps.NeverSeen);
            if (most < threshold && isSeen)
            {
                found.Add(outline.Day);
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DayHits Tally(Day day, ValueGrid values)
    {
        var classes = values.Classify([threshold]);
        var firstHit = classes.FirstAtOrAbove(threshold);
        var cellAreas = Grs80.CellAreasOf(places.Grid);
        var scratch = new byte[places.Grid.Columns];
        var numbers = new double[places.Grid.Columns];
        var hits = new DayHits(day, IsSeen: false, Max: double.NegativeInfinity);
        bool IsHit(ReadOnlySpan<byte> levels) => firstHit <= byte.MaxValue && levels.ContainsAnyInRange((byte)firstHit, byte.MaxValue);
        var isSeen = false;
        foreach (var run in cells)
        {
            var levels = classes.Read(run, scratch);
            isSeen = isSeen || levels.ContainsAnyExcept(Level.Missing);
            if (!IsHit(levels))
            {
                continue;
            }

            values.ReadUnrounded(run, numbers);
            var hitCells = 0;
            for (var index = 0; index < levels.Length; index++)
            {
                if (levels[index] < firstHit)
                {
                    continue;
                }

                hitCells++;
                if (values.Round(numbers[index]) is var value && value > hits.Max)
                {
                    hits = hits with { Max = value, MaxCell = new Cell(run.Row, run.FirstColumn + index) };
                }
            }

            hits = hits with { AreaKm2 = hits.AreaKm2 + (hitCells * cellAreas[run.Row]) };
        }

        if (hits.AreaKm2 == 0)
        {
            return new DayHits(day, isSeen);
        }

        var hitPlaces = new BitArray(places.PlaceCount);
        for (var place = 0; place < places.PlaceCount; place++)
        {
            for (var (run, end) = places.RunsOf(place); run < end && !hitPlaces[place]; run++)
            {
                hitPlaces[place] = IsHit(classes.Read(places.RunAt(run), scratch));
            }
        }

        return hits with { IsSeen = true, HitPlaces = hitPlaces };
    }
}
