using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// Where some places' cells lie among the pieces of a lattice, so that each piece is unpacked once for all that lie in it.
/// </summary>
internal sealed class PieceMap
{
    /// <summary>Takes each place's runs. Places are numbered in that order.</summary>
    public PieceMap(Lattice lattice, IEnumerable<IEnumerable<CellRun>> places)
    {
        var byPiece = new List<Stretch>?[lattice.Count];
        foreach (var (place, runs) in places.Index())
        {
            foreach (var run in runs)
            {
                for (int column = run.FirstColumn, end; column < run.EndColumn; column = end)
                {
                    var cell = new Cell(run.Row, column);
                    end = Math.Min(((column / lattice.Columns) + 1) * lattice.Columns, run.EndColumn);
                    (byPiece[lattice.PieceOf(cell)] ??= []).Add(new Stretch(place, lattice.IndexOf(cell, Grain.Fine), end - column));
                }
            }
        }

        Pieces = [.. Enumerable.Range(0, lattice.Count).Where(piece => byPiece[piece] is not null)];
        Stretches = Array.ConvertAll(Pieces, piece => byPiece[piece]!.ToArray());
        Ranges = Array.ConvertAll(Stretches, Stretch.RangeOf);
    }

    /// <summary>The pieces that have any of the cells, in order.</summary>
    public int[] Pieces { get; }

    /// <summary>For each of those pieces, the cells in it.</summary>
    public Stretch[][] Stretches { get; }

    /// <summary>For each of those pieces, from the first of its cells to the last.</summary>
    public Range[] Ranges { get; }
}

/// <summary>Neighbouring cells of one place, among a piece's levels at the fine grain.</summary>
internal readonly record struct Stretch(int Place, int Offset, int Length)
{
    /// <summary>From the first cell of any of them to the last. There must be one.</summary>
    public static Range RangeOf(IReadOnlyList<Stretch> some) => some.Min(each => each.Offset)..some.Max(each => each.Offset + each.Length);
}
