namespace JmaVil.Grib;

/// <summary>One grid of levels in a message, with the sections that describe it. Its cells are unpacked only on request.</summary>
public sealed class GribField
{
    internal GribField(GridDefinition grid, ProductDefinition product, RunLengthPacking packing, LevelTable table)
    {
        Grid = grid;
        Product = product;
        Packing = packing;
        Table = table;
    }

    /// <summary>The content of section 2, empty if the message has none.</summary>
    public ReadOnlyMemory<byte> LocalUse { get; internal init; }

    /// <summary>Section 3.</summary>
    public GridDefinition Grid { get; }

    /// <summary>Section 4.</summary>
    public ProductDefinition Product { get; }

    /// <summary>The packing of section 5.</summary>
    public RunLengthPacking Packing { get; }

    /// <summary>The level values of section 5.</summary>
    public LevelTable Table { get; }

    /// <summary>The packed content of section 7.</summary>
    public ReadOnlyMemory<byte> Codes { get; internal init; }

    /// <summary>
    /// The distance in bytes from the start of the message to <see cref="Codes"/>; 0 in a field made by <see cref="Pack"/>.
    /// </summary>
    public int CodesOffset { get; internal init; }

    /// <summary>Packs levels into a field of 8-bit codes, for <see cref="GribMessage.Write"/>.</summary>
    /// <param name="grid">The grid that the levels fill.</param>
    /// <param name="product">What they measure.</param>
    /// <param name="table">What they stand for.</param>
    /// <param name="levels">One byte a cell, north row first.</param>
    /// <exception cref="ArgumentException">The levels do not fill the grid, or one is not in the table.</exception>
    public static GribField Pack(GridDefinition grid, ProductDefinition product, LevelTable table, ReadOnlySpan<byte> levels)
    {
        RequireOneByteACell(grid, levels);
        var (packing, codes) = RunLengthPacking.Encode(levels);
        return packing.HighestLevel <= table.LastLevel
            ? new GribField(grid, product, packing, table) { Codes = codes }
            : throw new ArgumentException($"Level {packing.HighestLevel} is not in a table of {table.LastLevel} levels.", nameof(levels));
    }

    /// <summary>Unpacks the levels: one byte a cell, north row first.</summary>
    /// <exception cref="GribFormatException">The codes do not fill the grid exactly.</exception>
    public byte[] Decode()
    {
        var levels = GC.AllocateUninitializedArray<byte>(Grid.CellCount);
        Decode(levels);
        return levels;
    }

    /// <summary>Unpacks the levels into a buffer of <see cref="GridDefinition.CellCount"/> bytes.</summary>
    /// <exception cref="GribFormatException">The codes do not fill the grid exactly.</exception>
    public void Decode(Span<byte> levels)
    {
        RequireOneByteACell(Grid, levels);
        Packing.Decode(Codes.Span, levels, CodesOffset);
    }

    /// <summary>Starts reading the runs, for work that needs no grid.</summary>
    public RunReader ReadRuns() => new(Codes.Span, Packing, Grid.CellCount, CodesOffset);

    private static void RequireOneByteACell(GridDefinition grid, ReadOnlySpan<byte> levels)
    {
        if (levels.IsEmpty || levels.Length != (long)grid.Rows * grid.Columns)
        {
            throw new ArgumentException($"{levels.Length:N0} levels do not fill a grid of {grid.Columns} × {grid.Rows}.", nameof(levels));
        }
    }
}
