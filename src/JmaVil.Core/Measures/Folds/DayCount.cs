using System.Numerics;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Summaries;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Folds;

/// <summary>
/// Counts, for each cell, the days that reached a value. Level 1 is no such day, and a cell that was never seen stays missing.
/// Each frame is compared by its own table, so the tables need not agree.
/// </summary>
/// <param name="threshold">The value.</param>
/// <param name="counts">Receives the result.</param>
/// <param name="pieces">The pieces of the grid to count in.</param>
internal sealed class DayCount(double threshold, LevelGrid counts, int[] pieces) : ISpanAggregator
{
    public static readonly LevelTable Table = new(decimalScale: 0, [.. Enumerable.Range(0, byte.MaxValue).Select(days => (ushort)days)]);

    private const byte Seen = 1;

    /// <summary>For the day whose frames are being added, whether each cell is missing (0), seen (1) or hit (2) so far.</summary>
    private readonly LevelGrid marks = LevelGrid.Sparse(counts.Lattice);
    private Day? markedDay;

    /// <summary>A day that reached the value nowhere only shows which cells were seen. Both layers have 0 for one that never was.</summary>
    public Layers LayersOf(Day day) => day.Max >= threshold ? Layers.Highest : Layers.Missing;

    public void Add(Day day, FrameEntry frame, PieceSet packed)
    {
        if (markedDay != day)
        {
            CountMarks();
            markedDay = day;
        }

        marks.Fold(pieces, new PieceSet.Layer(packed, 0), new Mark(LastBelow(packed.Table)));
    }

    public void Add(Summary summary)
    {
        if (summary.HasHighest)
        {
            counts.Fold(pieces, summary.Highest, new Count(LastBelow(summary.Table)));
        }
        else
        {
            counts.Fold(pieces, summary.Missing, new Count(byte.MaxValue));
        }
    }

    public LevelTable Finish()
    {
        CountMarks();
        return Table;
    }

    private static Vector<byte> OneWhere(Vector<byte> levels, Vector<byte> above) => Vector.GreaterThan(levels, above) & Vector<byte>.One;

    private byte LastBelow(LevelTable table) => (byte)(Level.FirstAtOrAbove(table, threshold) - 1);

    private void CountMarks()
    {
        if (markedDay is null)
        {
            return;
        }

        foreach (var piece in pieces)
        {
            counts.Fold(piece, marks[piece], new Count(lastBelow: Seen));
            marks[piece].Levels.Span.Clear();
            marks[piece] = marks[piece] with { Uniform = Level.Missing };
        }
    }

    /// <summary>Adds a day to the cells whose level is above the one given.</summary>
    public readonly struct Count(byte lastBelow) : IFold
    {
        private readonly Vector<byte> below = new(lastBelow);

        public Vector<byte> Apply(Vector<byte> gathered, Vector<byte> levels) =>
            Vector.AddSaturate(Vector.Max(gathered, OneWhere(levels, Vector<byte>.Zero)), OneWhere(levels, below));
    }

    private readonly struct Mark(byte lastBelow) : IFold
    {
        private readonly Vector<byte> below = new(lastBelow);

        public Vector<byte> Apply(Vector<byte> gathered, Vector<byte> levels) =>
            Vector.Max(gathered, OneWhere(levels, Vector<byte>.Zero) + OneWhere(levels, below));
    }
}
