using System.Runtime.CompilerServices;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Samples;

/// <summary>
/// The cells of some places, numbered in one row of slots: place by place, and in each from the north-west. A cell that two places
/// share has a slot in each.
/// </summary>
internal sealed class CellSet
{
    /// <summary>The most that may be followed through time one by one.</summary>
    public const int MaxCells = 10_000_000;

    /// <summary>About the memory of each run: in the set, and in the layouts that reading it makes.</summary>
    public const int BytesPerRun = 128;

    /// <summary>The same for a set that is read only for each place's highest cell.</summary>
    public const int BytesPerPooledRun = 64;

    private static readonly Comparer<CellRun> FromNorthWest =
        Comparer<CellRun>.Create((one, other) => (one.Row, one.FirstColumn).CompareTo((other.Row, other.FirstColumn)));

    private readonly int[] starts;
    private readonly CellRun[] runs;
    private readonly double[]? shares;
    private readonly double[] cellAreas;

    /// <summary>Each run's first slot, and then the number of slots.</summary>
    private readonly int[] slots;

    /// <param name="grid">The grid of the cells.</param>
    /// <param name="starts">The index of each place's first run, and then the number of runs.</param>
    /// <param name="runs">The places' runs, one place after another.</param>
    /// <param name="shares">How much of each cell of each run is covered; null if all are whole.</param>
    public CellSet(Grid grid, int[] starts, CellRun[] runs, double[]? shares = null)
    {
        (Grid, this.starts, this.runs, this.shares) = (grid, starts, runs, shares);
        cellAreas = Grs80.CellAreasOf(grid);
        slots = new int[runs.Length + 1];
        for (var run = 0; run < runs.Length; run++)
        {
            slots[run + 1] = slots[run] + runs[run].Length;
        }
    }

    public Grid Grid { get; }

    public int PlaceCount => starts.Length - 1;

    /// <summary>The number of slots.</summary>
    public int Count => slots[^1];

    public int RunCount => runs.Length;

    public static CellSet Of(Grid grid, IReadOnlyList<Cover> covers)
    {
        var starts = new int[covers.Count + 1];
        for (var place = 0; place < covers.Count; place++)
        {
            starts[place + 1] = starts[place] + covers[place].Runs.Count;
        }

        var (runs, shares) = (new CellRun[starts[^1]], new double[starts[^1]]);
        Array.Fill(shares, 1);
        for (var place = 0; place < covers.Count; place++)
        {
            covers[place].Runs.CopyTo(runs, starts[place]);
            covers[place].Shares?.CopyTo(shares, starts[place]);
        }

        return new CellSet(grid, starts, runs, shares);
    }

    /// <summary>A place for each cell. Null is a place with no cell.</summary>
    public static CellSet Of(Grid grid, IReadOnlyList<Cell?> cells)
    {
        var starts = new int[cells.Count + 1];
        for (var place = 0; place < cells.Count; place++)
        {
            starts[place + 1] = starts[place] + (cells[place] is null ? 0 : 1);
        }

        return new CellSet(grid, starts, [.. cells.OfType<Cell>().Select(CellRun.Of)]);
    }

    /// <summary>One place that has each of some cells once, in order from the north-west.</summary>
    public static CellSet Merge(Grid grid, IEnumerable<CellRun> runs)
    {
        var (given, cells) = (new List<CellRun>(), 0L);
        foreach (var run in runs)
        {
            cells += run.Length;
            RequireAffordable(cells);
            given.Add(run);
        }

        var merged = CellRun.Join(given);
        return new CellSet(grid, [0, merged.Count], [.. merged]);
    }

    /// <summary>The set of some of its places, which are given in order.</summary>
    public CellSet Only(int[] places)
    {
        if (places.Length == PlaceCount)
        {
            return this;
        }

        var (ownStarts, kept) = (new List<int> { 0 }, new List<int>());
        foreach (var place in places)
        {
            kept.AddRange(Enumerable.Range(starts[place], starts[place + 1] - starts[place]));
            ownStarts.Add(kept.Count);
        }

        double[]? ownShares = shares is null ? null : [.. kept.Select(run => shares[run])];
        return new CellSet(Grid, [.. ownStarts], [.. kept.Select(run => runs[run])], ownShares);
    }

    public (int First, int End) RunsOf(int place) => (starts[place], starts[place + 1]);

    public (int First, int End) SlotsOf(int place) => (slots[starts[place]], slots[starts[place + 1]]);

    public (int First, int End) SlotsOfRun(int run) => (slots[run], slots[run + 1]);

    public CellRun RunAt(int run) => runs[run];

    /// <summary>The covered area of each cell of a run, in km².</summary>
    public double CellAreaOf(int run) => cellAreas[runs[run].Row] * (shares?[run] ?? 1);

    public Cell CellOf(int slot)
    {
        var found = slots.AsSpan().BinarySearch(slot);
        var run = found >= 0 ? found : ~found - 1;
        return new Cell(runs[run].Row, runs[run].FirstColumn + slot - slots[run]);
    }

    /// <summary>Null if the place does not have the cell.</summary>
    public int? SlotOf(int place, Cell cell)
    {
        for (var run = starts[place]; run < starts[place + 1]; run++)
        {
            if (runs[run].Row == cell.Row && cell.Column >= runs[run].FirstColumn && cell.Column < runs[run].EndColumn)
            {
                return slots[run] + cell.Column - runs[run].FirstColumn;
            }
        }

        return null;
    }

    /// <summary>The slot of one of the cells of a set that <see cref="Merge"/> made.</summary>
    public int MergedSlotOf(Cell cell)
    {
        var found = Array.BinarySearch(runs, CellRun.Of(cell), FromNorthWest);
        var run = found >= 0 ? found : ~found - 1;
        return slots[run] + cell.Column - runs[run].FirstColumn;
    }

    /// <summary>Copies each slot's level from a decoded frame.</summary>
    public void Read(Frame frame, Span<byte> levels)
    {
        for (var run = 0; run < runs.Length; run++)
        {
            if (runs[run].Length == 1)
            {
                levels[slots[run]] = frame.LevelAt(new Cell(runs[run].Row, runs[run].FirstColumn));
            }
            else
            {
                var target = levels[slots[run]..slots[run + 1]];
                frame.Read(runs[run], target).CopyTo(target);
            }
        }
    }

    /// <summary>Finds each place's highest level in a decoded frame, and the grid's index of the first cell with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadHighest(Frame frame, Span<byte> levels, Span<int> peaks)
    {
        Span<byte> scratch = stackalloc byte[Grid.Columns];
        levels.Clear();
        for (var place = 0; place < PlaceCount; place++)
        {
            foreach (var run in runs.AsSpan(starts[place]..starts[place + 1]))
            {
                var cells = frame.Read(run, scratch);
                var highest = cells.Length == 1 ? cells[0] : Maximum.Of(cells);
                if (highest > levels[place])
                {
                    levels[place] = highest;
                    peaks[place] = Grid.IndexOf(new Cell(run.Row, run.FirstColumn + cells.IndexOf(highest)));
                }
            }
        }
    }

    public static void RequireAffordable(long cells)
    {
        if (cells > MaxCells)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The places have over {MaxCells:N0} cells, which is the limit for following cells through time. " +
                "Send fewer or smaller places.");
        }
    }
}
