using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Core.Storage.Summaries;

namespace JmaVil.Core.Measures.Samples;

/// <summary>Finds when cells had the value that a swath gives them.</summary>
internal static class Peaks
{
    /// <summary>For each cell, the first frame of the swath that has its value; null if it is missing.</summary>
    public static async Task<Peak?[]> FindPeaksAsync(
        this History history, Frame swath, FrameRun frames, IReadOnlyList<Cell> cells, CancellationToken cancel)
    {
        var (lattice, peaks) = (Lattice.Of(swath.Grid), new Peak?[cells.Count]);
        var targets = cells.Select(swath.LevelAt).ToArray();
        var map = new PieceMap(lattice, cells.Select(RunsToSeek));
        var (unpacker, left) = (new Unpacker(lattice), map.Stretches.Sum(stretches => stretches.Length));

        IEnumerable<CellRun> RunsToSeek(Cell cell, int index)
        {
            if (targets[index] != Level.Missing)
            {
                yield return CellRun.Of(cell);
            }
        }

        // Those of a piece's cells that are still sought, and have their value in it.
        List<Stretch> Matches(PackedPiece packed, int slot, IEnumerable<Stretch> among)
        {
            var sought = among.Where(cell => peaks[cell.Place] is null).ToList();
            if (sought.Count == 0 || !packed.MayReach(sought.Min(cell => targets[cell.Place])))
            {
                return [];
            }

            var levels = unpacker.Unpack(packed, map.Pieces[slot], map.Ranges[slot]);
            var matches = new List<Stretch>();
            foreach (var cell in sought)
            {
                if (levels[cell.Offset] == targets[cell.Place])
                {
                    matches.Add(cell);
                }
            }

            return matches;
        }

        await foreach (var (day, found) in history.LookAsync(
            frames.Days, map.Pieces, _ => Layers.Highest,
            (_, summary) => map.Stretches.Select((all, slot) => Matches(summary.Highest[slot], slot, all)).ToArray(), cancel))
        {
            var sought = map.Stretches.Select((all, slot) => (Slot: slot, Cells: (found?[slot] ?? all.AsEnumerable())
                .Where(cell => peaks[cell.Place] is null).ToList())).Where(piece => piece.Cells.Count > 0).ToArray();
            var today = sought.Sum(piece => piece.Cells.Count);
            if (today > 0)
            {
                var floor = swath.Table.ValueOf(sought.Min(piece => piece.Cells.Min(cell => targets[cell.Place])));
                await history.ReadAsync(day, Array.ConvertAll(sought, piece => map.Pieces[piece.Slot]), floor, (frame, set) =>
                {
                    foreach (var (index, (slot, among)) in sought.Index())
                    {
                        foreach (var cell in Matches(set[index], slot, among))
                        {
                            peaks[cell.Place] = new Peak(frame.Time, lattice.IsMosaic ? Piece.MetresOf(set[index].Grain) : null);
                            (today, left) = (today - 1, left - 1);
                        }
                    }

                    return today > 0;
                }, cancel);
            }

            if (left == 0)
            {
                break;
            }
        }

        return peaks;
    }
}

/// <summary>A frame's time, and on a mosaic the size of the cells that it gave the value in.</summary>
internal readonly record struct Peak(DateTime Time, int? SourceMetres);
