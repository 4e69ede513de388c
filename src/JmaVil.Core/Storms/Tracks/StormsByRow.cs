using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>A frame's storms, indexed by row to find quickly which of them lie under some cells.</summary>
internal sealed class StormsByRow
{
    private const double NearWeight = 0.25;

    private readonly List<(CellRun Run, int Storm)>?[] rows;

    public StormsByRow(StormCells[] storms, Grid grid)
    {
        rows = new List<(CellRun, int)>?[grid.Rows];
        foreach (var (index, storm) in storms.Index())
        {
            foreach (var run in storm.Runs)
            {
                var row = rows[run.Row] ??= [];
                row.Add((run, index));
            }
        }
    }

    /// <summary>How many cells of each storm lie under runs that are moved back. Cells within the tolerance count for a little.</summary>
    public Dictionary<int, double> Under(IEnumerable<CellRun> runs, Shift shift, int tolerance)
    {
        var (down, across) = shift.Rounded;
        var overlaps = new Dictionary<int, double>();
        foreach (var run in runs)
        {
            var (middle, first, end) = (run.Row - down, run.FirstColumn - across, run.EndColumn - across);
            for (var row = Math.Max(middle - tolerance, 0); row <= Math.Min(middle + tolerance, rows.Length - 1); row++)
            {
                foreach (var (other, storm) in CollectionsMarshal.AsSpan(rows[row]))
                {
                    var near = Math.Min(end + tolerance, other.EndColumn) - Math.Max(first - tolerance, other.FirstColumn);
                    if (near > 0)
                    {
                        var shared = row == middle ? Math.Min(end, other.EndColumn) - Math.Max(first, other.FirstColumn) : 0;
                        var weight = ((1 - NearWeight) * Math.Max(shared, 0)) + (NearWeight * near / ((2 * tolerance) + 1));
                        overlaps[storm] = overlaps.GetValueOrDefault(storm) + weight;
                    }
                }
            }
        }

        return overlaps;
    }
}
