using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures.Totals;

/// <summary>The exact rain of a span's steps in each cell, and for how long each was seen. A cell seen in no step is missing.</summary>
/// <param name="entry">Describes it.</param>
/// <param name="spanMinutes">The span's length.</param>
/// <param name="pieces">One for each piece of the lattice.</param>
/// <param name="pool">Lends the memory of its classes.</param>
/// <param name="seen">Has the time seen, if the pieces' minutes only tell which cells are missing or partly seen.</param>
internal sealed class TotalGrid(FrameEntry entry, double spanMinutes, TotalPiece[] pieces, GridPool pool, TotalGrid? seen = null)
    : ValueGrid(entry), IObservation
{
    /// <summary>A map asks for the tiles of a few styles in turn.</summary>
    private const int MostClassGrids = 4;

    private readonly Lattice lattice = Lattice.Of(entry.Product.Grid);

    /// <summary>These are quick to make again, so they are held weakly.</summary>
    private readonly List<(double[] Thresholds, bool HidesPartlySeen, WeakReference<ClassGrid> Grid)> classGrids = [];

    /// <summary>The first of them, which is mostly the only one, is kept for as long as the total is.</summary>
    private ClassGrid? keptClasses;

    /// <summary>With the kept classes. Those of a mosaic take about as much as those of a 1 km grid.</summary>
    public override long Bytes { get; } = pieces.Sum(piece => piece.Bytes + Unsafe.SizeOf<TotalPiece>()) + Grid.OneKilometre.CellCount
        + (seen?.Pieces.Sum(piece => piece.Bytes) ?? 0);

    public override IObservation Observation => seen ?? this;

    public IReadOnlyList<TotalPiece> Pieces => pieces;

    public override Reading ReadingAt(Cell cell)
    {
        var piece = pieces[lattice.PieceOf(cell)];
        var offset = lattice.IndexOf(cell, piece.Grain);
        if (piece.Minutes.ValueAt(offset) == 0)
        {
            return new Reading(CellState.Missing, Value: null, Level: null);
        }

        var mm = Rain.ToMm(piece.Rain.ValueAt(offset));
        return new Reading(mm > 0 ? CellState.Echo : CellState.NoEcho, mm, Level: null);
    }

    public override void ReadUnrounded(CellRun run, Span<double> values)
    {
        Span<uint> rain = stackalloc uint[run.Length];
        Span<uint> minutes = stackalloc uint[run.Length];
        Read(run, piece => piece.Rain, rain);
        Read(run, piece => piece.Minutes, minutes);
        for (var i = 0; i < rain.Length; i++)
        {
            values[i] = minutes[i] == 0 ? double.NaN : rain[i] / (double)Rain.UnitsPerMm;
        }
    }

    public void ReadMinutes(CellRun run, Span<uint> minutes) => Read(run, piece => piece.Minutes, minutes);

    /// <summary>A grid of other amounts, such as peaks, that were seen for as long as these.</summary>
    public TotalGrid WithRain(TotalPiece[] amounts) => new(Entry, spanMinutes, amounts, pool, seen: this);

    public override double Round(double value) => Rain.RoundMm(value);

    public (double Span, double Observed) MinutesOver(CellRun run)
    {
        Span<uint> minutes = stackalloc uint[run.Length];
        Read(run, piece => piece.Minutes, minutes);
        var sum = 0L;
        foreach (var each in minutes)
        {
            sum += each;
        }

        return (spanMinutes * run.Length, sum);
    }

    public override ClassGrid Classify(double[] thresholds, bool hidesPartlySeen = false)
    {
        // All the tiles of a map come at once, and wait here for the first to sort the cells.
        lock (classGrids)
        {
            foreach (var known in classGrids)
            {
                if (known.HidesPartlySeen == hidesPartlySeen && known.Thresholds.SequenceEqual(thresholds)
                    && known.Grid.TryGetTarget(out var found))
                {
                    return found;
                }
            }

            var grid = new TotalClasses(lattice, thresholds, leastMinutes: hidesPartlySeen ? spanMinutes : 1).Sort(pieces, pool);
            classGrids.RemoveRange(0, Math.Max(classGrids.Count + 1 - MostClassGrids, 0));
            classGrids.Add((thresholds, hidesPartlySeen, new WeakReference<ClassGrid>(grid)));
            keptClasses ??= grid;
            return grid;
        }
    }

    public override void Dispose()
    {
        keptClasses?.ReturnMemory();
        base.Dispose();
    }

    private void Read(CellRun run, Func<TotalPiece, Runs> layerOf, Span<uint> target)
    {
        for (var column = run.FirstColumn; column < run.EndColumn;)
        {
            var cell = new Cell(run.Row, column);
            var piece = pieces[lattice.PieceOf(cell)];
            var length = Math.Min(lattice.Columns - (column % lattice.Columns), run.EndColumn - column);
            var part = target.Slice(column - run.FirstColumn, length);
            if (piece.Grain == Grain.Fine)
            {
                layerOf(piece).Read(lattice.IndexOf(cell, Grain.Fine), part);
            }
            else
            {
                for (var i = 0; i < part.Length; i++)
                {
                    part[i] = layerOf(piece).ValueAt(lattice.IndexOf(cell with { Column = column + i }, Grain.Coarse));
                }
            }

            column += part.Length;
        }
    }
}
