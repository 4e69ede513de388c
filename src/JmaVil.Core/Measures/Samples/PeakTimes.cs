using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Core.Measures.Samples;

/// <summary>A frame's time, and on a mosaic the size of the cells that it gave the value in.</summary>
internal readonly record struct PeakTime(DateTime Time, int? SourceMetres = null);

/// <summary>Finds when cells had the value that a swath gives them. It reads only the days whose summaries have that value.</summary>
internal sealed class PeakTimes
{
    private readonly History history;
    private readonly Frame swath;

    /// <summary>The cells that are not missing, a slot for each.</summary>
    private readonly Cell[] cells;
    private readonly byte[] targets;
    private readonly byte[] levels;
    private readonly PeakTime?[] found;
    private readonly PieceLayout layout;
    private readonly Unpacker unpacker;

    private PeakTimes(History history, Frame swath, Cell[] cells)
    {
        (this.history, this.swath, this.cells) = (history, swath, cells);
        targets = Array.ConvertAll(cells, swath.LevelAt);
        levels = new byte[cells.Length];
        found = new PeakTime?[cells.Length];
        layout = PieceLayout.Of(CellSet.Of(swath.Grid, [.. cells.Cast<Cell?>()]));
        unpacker = new Unpacker(layout.Lattice);
    }

    /// <summary>For each cell, the first frame of the swath that has its value; null if it is missing.</summary>
    public static async Task<PeakTime?[]> FindAsync(
        History history, Frame swath, FrameRun frames, IReadOnlyList<Cell> cells, CancellationToken cancel)
    {
        var search = new PeakTimes(history, swath, [.. cells.Where(cell => swath.LevelAt(cell) != Level.Missing)]);
        if (search.cells.Length > 0)
        {
            await search.SearchAsync(frames, cancel);
        }

        var next = 0;
        return [.. cells.Select(cell => swath.LevelAt(cell) == Level.Missing ? null : search.found[next++])];
    }

    private async Task SearchAsync(FrameRun frames, CancellationToken cancel)
    {
        var planner = new DayPlanner(history, layout) { Floor = swath.Table.ValueOf(targets.Min())!.Value, ReadsGaps = false };
        var sought = Enumerable.Range(0, cells.Length).ToList();
        await foreach (var outline in planner.ReadAsync(frames.Days, cancel))
        {
            var today = sought.FindAll(slot => outline.Highest is null || outline.Highest[slot] == targets[slot]);
            for (var left = outline.Day.Frames; today.Count > 0 && left.Length > 0;)
            {
                left = await ReadUntilHalfAreFoundAsync(left, today, cancel);
            }

            sought.RemoveAll(slot => found[slot] is not null);
            if (sought.Count == 0)
            {
                return;
            }
        }
    }

    /// <summary>Takes the slots that it finds off the list. The rest are then read with fewer pieces and a higher floor.</summary>
    /// <returns>The frames that are still to be read.</returns>
    private async Task<FrameEntry[]> ReadUntilHalfAreFoundAsync(FrameEntry[] frames, List<int> slots, CancellationToken cancel)
    {
        var isWanted = new bool[cells.Length];
        slots.ForEach(slot => isWanted[slot] = true);
        var toRead = layout.Only(isWanted);
        var floor = slots.Min(slot => targets[slot]);
        var half = slots.Count / 2;
        var readTo = frames[^1].Time;
        await history.ReadAsync(new Day(frames, isWhole: false), toRead.Pieces, swath.Table.ValueOf(floor), (frame, set) =>
        {
            Array.Clear(levels);
            toRead.Gather(new PieceSet.Layer(set, 0), unpacker, levels, floor: floor);
            slots.RemoveAll(slot => TryRecord(slot, frame, set, toRead));
            if (slots.Count > half)
            {
                return true;
            }

            readTo = frame.Time;
            return false;
        }, cancel);
        return Array.FindAll(frames, frame => frame.Time > readTo);
    }

    private bool TryRecord(int slot, FrameEntry frame, PieceSet set, PieceLayout read)
    {
        if (levels[slot] != targets[slot])
        {
            return false;
        }

        var piece = set[Array.BinarySearch(read.Pieces, layout.Lattice.PieceOf(cells[slot]))];
        found[slot] = new PeakTime(frame.Time, layout.Lattice.IsMosaic ? Piece.MetresOf(piece.Grain) : null);
        return true;
    }
}
