using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// A level for each cell: one product at one time, or the levels of many frames folded into one. Disposing it returns its memory to
/// the pool. Its ways to read cells serve every product, however it is stored.
/// </summary>
internal sealed class Frame(FrameEntry entry, LevelTable table, LevelGrid levels, FrameHeader? header = null)
    : ValueGrid(entry), IObservation
{
    public FrameHeader Header => header ?? throw new InvalidOperationException("A swath has no message.");

    public override long Bytes => levels.Bytes;

    public override IObservation? Observation => header is null ? null : this;

    public ClassGrid Classes => field ??= new ClassGrid(levels, [.. Level.ValuesIn(table).OfType<double>()]);

    public LevelTable Table => table;

    /// <summary>The raw levels, for aggregating frames piece by piece. Queries read cells through the methods below.</summary>
    public LevelGrid Levels => levels;

    /// <summary>Whether the levels stand for JMA's standard VIL classes, whose bounds are known.</summary>
    public bool HasVilClasses { get; } = entry.Product == Product.Vil && Level.AreSame(table, VilLevels.Table);

    /// <summary>Decodes a message that was validated when it was stored.</summary>
    public static Frame Decode(FrameEntry entry, byte[] bytes, GridPool? spare = null)
    {
        var message = GribMessage.Parse(bytes);
        var lattice = Lattice.Of(entry.Product.Grid);
        var header = FrameHeader.Of(message, bytes.Length);
        if (lattice.IsMosaic)
        {
            return new Frame(entry, header.Table, Mosaic.Decode(lattice, message.Fields, spare), header);
        }

        var store = spare?.Take(lattice.Grid.CellCount) ?? new byte[lattice.Grid.CellCount];
        message.Fields[0].Decode(store);
        return new Frame(entry, header.Table, new LevelGrid(lattice, store, spare), header);
    }

    public override void Dispose()
    {
        levels.Dispose();
        base.Dispose();
    }

    public override Reading ReadingAt(Cell cell) => Reading.Of(levels.LevelAt(cell), table);

    public override void ReadUnrounded(CellRun run, Span<double> values)
    {
        var cells = levels.Read(run, stackalloc byte[run.Length]);
        for (var i = 0; i < cells.Length; i++)
        {
            values[i] = i > 0 && cells[i] == cells[i - 1] ? values[i - 1] : table.ValueOf(cells[i]) ?? double.NaN;
        }
    }

    public override double Round(double value) => Numbers.Round(value);

    public override ClassGrid Classify(double[] thresholds, bool hidesPartlySeen = false) => Classes;

    /// <summary>One frame's span is its period.</summary>
    public (double Span, double Observed) MinutesOver(CellRun run)
    {
        var minutes = (double)Rain.MinutesOf(Entry);
        var missing = levels.Read(run, stackalloc byte[run.Length]).Count(Level.Missing);
        return (minutes * run.Length, minutes * (run.Length - missing));
    }

    public byte LevelAt(Cell cell) => levels.LevelAt(cell);

    /// <inheritdoc cref="LevelGrid.Read"/>
    public ReadOnlySpan<byte> Read(CellRun run, Span<byte> scratch) => levels.Read(run, scratch);

    /// <inheritdoc cref="LevelGrid.ReadHighest"/>
    public ReadOnlySpan<byte> ReadHighest(Window window, Span<byte> scratch) => levels.ReadHighest(window, scratch);

    /// <summary>The size of the cell that JMA gave the value for, in a stored frame of a grid where that differs by place.</summary>
    public int? SourceMetresAt(Cell cell) =>
        header is not null && levels.Lattice.IsMosaic ? Piece.MetresOf(levels[levels.Lattice.PieceOf(cell)].Grain) : null;
}
