using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Measures.Samples;

/// <summary>
/// Where the cells of a <see cref="CellSet"/> lie among the pieces of its grid, so that only those cells are unpacked. Each cell has a
/// slot of its own, or in a pooled layout the cells of a place share one.
/// </summary>
internal sealed class PieceLayout
{
    /// <summary>Cells this close are unpacked together with those between them, which is quicker than stepping over those.</summary>
    private const int WidestGap = 96;

    /// <summary>What unpacking one range costs, and what unpacking a whole piece does, both in the cells of a short range.</summary>
    private const int CostOfRange = 32, CostOfPiece = 1536;

    private readonly Segment[][] segments;
    private readonly Range[][] ranges;

    private PieceLayout(Lattice lattice, int slotCount, bool isPooled, List<(int Piece, Segment[] Segments)> byPiece)
    {
        Lattice = lattice;
        SlotCount = slotCount;
        IsPooled = isPooled;
        Pieces = [.. byPiece.Select(each => each.Piece)];
        segments = [.. byPiece.Select(each => each.Segments)];
        ranges = Array.ConvertAll(segments, RangesOf);
    }

    public Lattice Lattice { get; }

    public int SlotCount { get; }

    /// <summary>Whether a slot stands for all the cells of a place.</summary>
    public bool IsPooled { get; }

    /// <summary>The pieces that have any of the cells, in order.</summary>
    public int[] Pieces { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PieceLayout Of(CellSet cells, bool isPooled = false)
    {
        var lattice = Lattice.Of(cells.Grid);
        var lists = new List<Segment>?[lattice.Count];
        for (var place = 0; place < cells.PlaceCount; place++)
        {
            for (var (index, endRun) = cells.RunsOf(place); index < endRun; index++)
            {
                var run = cells.RunAt(index);
                for (int column = run.FirstColumn, end; column < run.EndColumn; column = end)
                {
                    var cell = new Cell(run.Row, column);
                    end = Math.Min(((column / lattice.Columns) + 1) * lattice.Columns, run.EndColumn);
                    var slot = isPooled ? place : cells.SlotsOfRun(index).First + column - run.FirstColumn;
                    Append(
                        lists[lattice.PieceOf(cell)] ??= [], new Segment(lattice.IndexOf(cell, Grain.Fine), end - column, slot), isPooled);
                }
            }
        }

        var byPiece = new List<(int, Segment[])>();
        for (var piece = 0; piece < lists.Length; piece++)
        {
            if (lists[piece] is { } list)
            {
                list.Sort(static (one, other) => one.Offset - other.Offset);
                byPiece.Add((piece, [.. list]));
            }
        }

        return new PieceLayout(lattice, isPooled ? cells.PlaceCount : cells.Count, isPooled, byPiece);
    }

    /// <summary>The cells in one of its <see cref="Pieces"/>, in the order of their offsets.</summary>
    public ReadOnlySpan<Segment> SegmentsIn(int index) => segments[index];

    /// <summary>The layout of the wanted slots. It may have some of their neighbours too.</summary>
    /// <param name="isWanted">For each slot.</param>
    /// <param name="isPieceWanted">For each of its <see cref="Pieces"/>; null for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PieceLayout Only(bool[] isWanted, bool[]? isPieceWanted = null)
    {
        var byPiece = new List<(int, Segment[])>();
        var kept = new List<Segment>();
        for (var index = 0; index < Pieces.Length; index++)
        {
            if (isPieceWanted?[index] == false)
            {
                continue;
            }

            kept.Clear();
            foreach (var segment in segments[index])
            {
                if (isWanted.AsSpan(segment.Slot, IsPooled ? 1 : segment.Length).Contains(true))
                {
                    kept.Add(segment);
                }
            }

            if (kept.Count > 0)
            {
                byPiece.Add((Pieces[index], [.. kept]));
            }
        }

        return new PieceLayout(Lattice, SlotCount, IsPooled, byPiece);
    }

    /// <summary>Unpacks its cells in one of its <see cref="Pieces"/>. Each is then at its segment's offset.</summary>
    public ReadOnlySpan<byte> Unpack(PackedPiece packed, int index, Unpacker unpacker) =>
        unpacker.Unpack(packed, Pieces[index], ranges[index]);

    /// <summary>Writes the level of each of its slots, and leaves the others as they are. A pooled slot is only ever raised.</summary>
    /// <param name="pieces">Its <see cref="Pieces"/> of one frame, or of one layer of a summary.</param>
    /// <param name="unpacker">Lends the memory to unpack in.</param>
    /// <param name="levels">A level for each slot.</param>
    /// <param name="peaks">If not empty, receives for each pooled slot the grid's index of the first cell with its level.</param>
    /// <param name="floor">A piece in which no cell reaches this level may be passed over.</param>
    /// <remarks>Inlined into its callers, it would use up the JIT's budget for inlining the small calls in its loop.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Gather(PieceSet.Layer pieces, Unpacker unpacker, Span<byte> levels, Span<int> peaks = default, int floor = 0)
    {
        for (var index = 0; index < Pieces.Length; index++)
        {
            if (floor > 0 && !pieces[index].MayReach(floor))
            {
                continue;
            }

            var unpacked = Unpack(pieces[index], index, unpacker);
            if (IsPooled)
            {
                Raise(index, unpacked, levels, peaks, floor);
                continue;
            }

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

    /// <summary>The exact cover gives each cell of an edge a run of its own. Such runs become one segment.</summary>
    private static void Append(List<Segment> segments, Segment next, bool isPooled)
    {
        if (segments is [.., var last] && last.Offset + last.Length == next.Offset && last.Slot + (isPooled ? 0 : last.Length) == next.Slot)
        {
            segments[^1] = last with { Length = last.Length + next.Length };
        }
        else
        {
            segments.Add(next);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Raise(int index, ReadOnlySpan<byte> unpacked, Span<byte> levels, Span<int> peaks, int floor)
    {
        foreach (var (offset, length, slot) in segments[index])
        {
            var cells = unpacked.Slice(offset, length);
            var highest = length == 1 ? cells[0] : Maximum.Of(cells);
            if (highest < levels[slot] || highest < floor)
            {
                continue;
            }

            if (!peaks.IsEmpty)
            {
                // Blocks side by side are read one after the other, so a later cell may still be the first from the north-west.
                var peak = Lattice.Grid.IndexOf(Lattice.CellOf(Pieces[index], offset + cells.IndexOf(highest)));
                peaks[slot] = highest > levels[slot] ? peak : Math.Min(peak, peaks[slot]);
            }

            levels[slot] = highest;
        }
    }

    /// <summary>Neighbouring cells: their offset among a piece's levels, their number, and the first one's slot.</summary>
    public readonly record struct Segment(int Offset, int Length, int Slot);
}
