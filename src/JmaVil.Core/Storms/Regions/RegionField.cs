using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Regions;

/// <summary>
/// A set of cells, as runs along the rows. Runs that share a side form a part, and parts that touch at a corner form a region.
/// </summary>
internal sealed class RegionField
{
    /// <summary>Bounds the memory and the answer, which has up to four corners for each run.</summary>
    public const int MaxRuns = 300_000;

    private readonly List<CellRun> runs;
    private readonly DisjointSets parts;
    private readonly List<(int Above, int Below)> cornerContacts = [];

    /// <param name="runs">In order from the north-west. No two in a row may meet.</param>
    public RegionField(List<CellRun> runs)
    {
        this.runs = runs;
        parts = new DisjointSets(runs.Count);
        JoinRows();
    }

    public ReadOnlySpan<CellRun> Runs => CollectionsMarshal.AsSpan(runs);

    /// <summary>The cells of a grid at or above a threshold.</summary>
    public static RegionField AtOrAbove(ValueGrid values, double threshold)
    {
        var classes = values.Classify([threshold]);
        var firstLevel = classes.FirstAtOrAbove(threshold);
        var runs = new List<CellRun>();
        Span<byte> scratch = stackalloc byte[classes.Grid.Columns];
        for (var row = 0; row < classes.Grid.Rows && firstLevel <= byte.MaxValue; row++)
        {
            AddRuns(runs, row, classes.Read(classes.Grid.Whole.RunOf(row), scratch), (byte)firstLevel, byte.MaxValue);
            if (runs.Count > MaxRuns)
            {
                throw new ProblemException(ProblemCode.QueryTooLarge,
                    $"At {threshold} the storms are past the limit of {MaxRuns:N0} runs of cells. Raise the threshold.");
            }
        }

        return new RegionField(runs);
    }

    /// <summary>Adds the runs of a whole row whose levels lie in a range, both ends included.</summary>
    public static void AddRuns(List<CellRun> runs, int row, ReadOnlySpan<byte> levels, byte lowest, byte highest)
    {
        var end = 0;
        while (levels[end..].IndexOfAnyInRange(lowest, highest) is var gap and >= 0)
        {
            var first = end + gap;
            var length = levels[first..].IndexOfAnyExceptInRange(lowest, highest);
            end = length >= 0 ? first + length : levels.Length;
            runs.Add(new CellRun(row, first, end));
        }
    }

    /// <summary>The index of the first run of the part that a run is in.</summary>
    public int PartOf(int run) => parts.Find(run);

    /// <summary>Each region's runs and their indexes, from the north-west.</summary>
    public IEnumerable<(IEnumerable<int> Indexes, CellRun[] Runs)> FindRegions()
    {
        var regions = new DisjointSets(runs.Count);
        foreach (var (above, below) in cornerContacts)
        {
            regions.Join(PartOf(above), PartOf(below));
        }

        foreach (var indexes in Enumerable.Range(0, runs.Count).GroupBy(run => regions.Find(PartOf(run))))
        {
            yield return (indexes, [.. indexes.Select(index => runs[index])]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinRows()
    {
        var all = Runs;
        var (above, below) = (0, 0);
        while (below < all.Length)
        {
            var (upper, lower) = (all[above], all[below]);
            var rowsApart = lower.Row - upper.Row;
            var overlap = Math.Min(upper.EndColumn, lower.EndColumn) - Math.Max(upper.FirstColumn, lower.FirstColumn);
            if (rowsApart == 1 && overlap > 0)
            {
                parts.Join(above, below);
            }
            else if (rowsApart == 1 && overlap == 0)
            {
                cornerContacts.Add((above, below));
            }

            // Of two runs in neighbouring rows, the one that ends first can touch no other.
            if (rowsApart > 1 || (rowsApart == 1 && upper.EndColumn < lower.EndColumn))
            {
                above++;
            }
            else
            {
                below++;
            }
        }
    }
}
