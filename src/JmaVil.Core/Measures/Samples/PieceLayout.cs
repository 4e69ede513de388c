using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Samples;

/// <summary>Where the slots of a <see cref="CellSet"/> lie among the pieces of its grid, so that only those cells are unpacked.</summary>
internal sealed class PieceLayout
{
    /// <summary>Cells this close are unpacked together with those between them, which is quicker than stepping over those.</summary>
    private const int WidestGap = 96;

    /// <summary>What unpacking one range costs, and what unpacking a whole piece does, both in the cells of a short range.</summary>
    private const int CostOfRange = 32, CostOfPiece = 1536;

    private readonly Segment[][] segments;
    private readonly Range[][] ranges;

    /// <param name="byPiece">For each piece, its segments in the order of their offsets.</param>
    private PieceLayout(IEnumerable<(int Piece, Segment[] Segments)> byPiece)
    {
        var used = byPiece.Where(each => each.Segments.Length > 0).ToArray();
        Pieces = Array.ConvertAll(used, each => each.Piece);
        segments = Array.ConvertAll(used, each => each.Segments);
        ranges = Array.ConvertAll(segments, RangesOf);
    }

    /// <summary>The pieces that have any of the cells, in order.</summary>
    public int[] Pieces { get; }

    public static PieceLayout Of(CellSet cells)
    {
        var lattice = Lattice.Of(cells.Grid);
        var byPiece = new List<Segment>?[lattice.Count];
        for (var index = 0; index < cells.RunCount; index++)
        {
            var (run, slot) = (cells.RunAt(index), cells.SlotsOfRun(index).First);
            for (int column = run.FirstColumn, end; column < run.EndColumn; column = end)
            {
                var cell = new Cell(run.Row, column);
                end = Math.Min(((column / lattice.Columns) + 1) * lattice.Columns, run.EndColumn);
                var segment = new Segment(lattice.IndexOf(cell, Grain.Fine), end - column, slot + column - run.FirstColumn);
                Append(byPiece[lattice.PieceOf(cell)] ??= [], segment);
            }
        }

        return new PieceLayout(byPiece.Select((list, piece) => (piece, list?.OrderBy(segment => segment.Offset).ToArray() ?? [])));
    }

    /// <summary>The layout of the wanted slots. It may have some of their neighbours too.</summary>
    public PieceLayout Only(bool[] isWanted) => new(Pieces.Select((piece, index) =>
        (piece, Array.FindAll(segments[index], segment => isWanted.AsSpan(segment.Slot, segment.Length).Contains(true)))));

    /// <summary>Writes the level of each of its slots, and leaves the others as they are.</summary>
    /// <param name="pieces">Its <see cref="Pieces"/> of one frame, or of one layer of a summary.</param>
    /// <param name="unpacker">Lends the memory to unpack in.</param>
    /// <param name="levels">A level for each slot of the set.</param>
    /// <remarks>Inlined into its callers, it would use up the JIT's budget for inlining the small calls in its loop.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Gather(PieceSet.Layer pieces, Unpacker unpacker, Span<byte> levels)
    {
        for (var index = 0; index < Pieces.Length; index++)
        {
            var unpacked = unpacker.Unpack(pieces[index], Pieces[index], ranges[index]);
            foreach (var (offset, length, slot) in segments[index])
            {
                if (length == 1)
                {
                    levels[slot] = unpacked[offset];
                }
                else
                {
                    unpacked.Slice(offset, length).CopyTo(levels[slot..]);
                }
            }
        }
    }

    /// <summary>The exact cover gives each cell of an edge a run of its own. Such runs are copied as one.</summary>
    private static void Append(List<Segment> segments, Segment next)
    {
        if (segments is [.., var last] && last.Offset + last.Length == next.Offset && last.Slot + last.Length == next.Slot)
        {
            segments[^1] = last with { Length = last.Length + next.Length };
        }
        else
        {
            segments.Add(next);
        }
    }

    private static Range[] RangesOf(Segment[] ordered)
    {
        var joined = new List<Range>();
        foreach (var (offset, length, _) in ordered)
        {
            if (joined is [.., var last] && offset <= last.End.Value + WidestGap)
            {
                joined[^1] = last.Start..Math.Max(last.End.Value, offset + length);
            }
            else
            {
                joined.Add(offset..(offset + length));
            }
        }

        var cost = joined.Sum(range => CostOfRange + range.End.Value - range.Start.Value);
        return cost > CostOfPiece ? [joined[0].Start..joined[^1].End] : [.. joined];
    }

    /// <summary>Neighbouring cells: their offset among a piece's levels, their number, and the first one's slot.</summary>
    private readonly record struct Segment(int Offset, int Length, int Slot);
}
