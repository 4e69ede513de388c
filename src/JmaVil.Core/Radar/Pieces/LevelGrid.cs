using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>
/// A level for each cell of a grid, held piece by piece. A mosaic's absent, uniform and coarse pieces take little or no memory.
/// The strips of any other grid lie side by side in one array, and are read from it directly.
/// </summary>
internal sealed class LevelGrid : IDisposable
{
    private readonly GridPool? spare;
    private readonly bool isFlat;
    private Piece[] pieces;
    private byte[] store;

    /// <summary>
    /// If the store holds the strips of a whole grid, they start as whatever it holds. Otherwise the pieces start as absent, and are
    /// for the caller to set.
    /// </summary>
    public LevelGrid(Lattice lattice, byte[] store, GridPool? spare)
    {
        Lattice = lattice;
        this.store = store;
        this.spare = spare;
        isFlat = !lattice.IsMosaic && store.Length > 0;
        pieces = new Piece[lattice.Count];
        for (int piece = 0, length = lattice.LengthAt(Grain.Fine); isFlat && piece < pieces.Length; piece++)
        {
            pieces[piece] = new Piece(Grain.Fine, store.AsMemory(piece * length, length));
        }
    }

    public Lattice Lattice { get; }

    /// <summary>The memory that it takes.</summary>
    public long Bytes => isFlat ? store.Length
        : Math.Max(store.Length, pieces.Sum(piece => (long)piece.Levels.Length)) + (pieces.Length * Unsafe.SizeOf<Piece>());

    public ref Piece this[int piece] => ref pieces[piece];

    /// <summary>With every cell missing.</summary>
    public static LevelGrid Blank(Lattice lattice, GridPool spare)
    {
        var store = lattice.IsMosaic ? [] : spare.Take(lattice.Grid.CellCount);
        Array.Clear(store);
        return new LevelGrid(lattice, store, spare);
    }

    /// <summary>With every cell missing, and memory only for the pieces that come to be set.</summary>
    public static LevelGrid Sparse(Lattice lattice) => new(lattice, [], spare: null);

    public byte LevelAt(Cell cell)
    {
        if (isFlat)
        {
            return store[(cell.Row * Lattice.Columns) + cell.Column];
        }

        ref var piece = ref pieces[Lattice.PieceOf(cell)];
        return piece.IsUniform ? piece.Uniform : piece.Levels.Span[Lattice.IndexOf(cell, piece.Grain)];
    }

    /// <summary>The levels of a run: its own bytes if it has them side by side, else a copy in <paramref name="scratch"/>.</summary>
    public ReadOnlySpan<byte> Read(CellRun run, Span<byte> scratch) =>
        ReadHighest(new Window(run.Row, run.FirstColumn, Rows: 1, run.Length), scratch);

    /// <summary>
    /// The highest level in each column of a window. As with <see cref="Read"/>, the result may be in the scratch buffer.
    /// </summary>
    public ReadOnlySpan<byte> ReadHighest(Window window, Span<byte> scratch)
    {
        var highest = scratch[..window.Columns];
        if (isFlat)
        {
            var first = store.AsSpan((window.FirstRow * Lattice.Columns) + window.FirstColumn);
            return window.Rows == 1 ? first[..window.Columns] : Maximum.OfRows(first, Lattice.Columns, window.Rows, highest);
        }

        var rows = Math.Min(window.Rows, Lattice.Rows - (window.FirstRow % Lattice.Rows));
        ReadAcrossBlocks(window with { Rows = rows }, highest);
        if (rows < window.Rows)
        {
            var below = window with { FirstRow = window.FirstRow + rows, Rows = window.Rows - rows };
            Maximum.Raise(highest, ReadHighest(below, stackalloc byte[window.Columns]));
        }

        return highest;
    }

    /// <summary>Returns the memory to the pool. A late reader then throws, and never sees another frame's cells.</summary>
    public void Dispose()
    {
        pieces = [];
        spare?.Keep(Interlocked.Exchange(ref store, []));
    }

    /// <summary>For a window that lies within one row of blocks.</summary>
    private void ReadAcrossBlocks(Window window, Span<byte> highest)
    {
        var (top, left, width) = (window.FirstRow % Lattice.Rows, window.FirstColumn % Lattice.Columns, Lattice.Columns);
        for (var index = Lattice.PieceOf(new Cell(window.FirstRow, window.FirstColumn)); !highest.IsEmpty; index++, left = 0)
        {
            ref var piece = ref pieces[index];
            var part = highest[..Math.Min(width - left, highest.Length)];
            if (piece.IsUniform)
            {
                part.Fill(piece.Uniform);
            }
            else if (piece.Grain == Grain.Fine)
            {
                Maximum.OfRows(piece.Levels.Span[((top * width) + left)..], width, window.Rows, part);
            }
            else
            {
                ReadCoarse(piece.Levels.Span, top, window.Rows, left, part);
            }

            highest = highest[part.Length..];
        }
    }

    private void ReadCoarse(ReadOnlySpan<byte> levels, int top, int rows, int left, Span<byte> part)
    {
        var width = Lattice.Columns / Piece.CoarseSide;
        var first = top / Piece.CoarseSide;
        var last = (top + rows - 1) / Piece.CoarseSide;
        Span<byte> fine = stackalloc byte[Lattice.Columns];
        Piece.Widen(Maximum.OfRows(levels[(first * width)..], width, last - first + 1, stackalloc byte[width]), fine);
        fine.Slice(left, part.Length).CopyTo(part);
    }
}
