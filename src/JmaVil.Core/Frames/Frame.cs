using JmaVil.Core.Grids;
using JmaVil.Core.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Frames;

/// <summary>
/// One product at one time, decoded to one byte a cell, north row first. It never changes while it is held. It starts with one
/// hold, its maker's, and the last release hands its grid on.
/// </summary>
internal sealed class Frame(FrameEntry entry, FrameHeader header, byte[] levels, SpareGrids? spare = null)
{
    private int holds = 1;

    public FrameEntry Entry => entry;

    public FrameHeader Header => header;

    public Product Product => entry.Product;

    public Grid Grid => entry.Product.Grid;

    public LevelTable Table => header.Table;

    public ReadOnlySpan<byte> Levels => levels;

    /// <summary>Whether the levels stand for JMA's standard VIL classes, whose bounds are known.</summary>
    public bool HasVilClasses { get; } = entry.Product == Product.Vil && VilLevels.IsStandard(header.Table);

    /// <summary>False if the last hold is already released.</summary>
    public bool TryHold()
    {
        while (Volatile.Read(ref holds) is var seen and > 0)
        {
            if (Interlocked.CompareExchange(ref holds, seen + 1, seen) == seen)
            {
                return true;
            }
        }

        return false;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref holds) == 0)
        {
            // A late reader then fails, and never sees another frame's cells.
            spare?.Keep(Interlocked.Exchange(ref levels, []));
        }
    }

    /// <summary>The size of the cell that JMA gave the value for, on a grid where that differs from place to place.</summary>
    public int? SourceMetresAt(Cell cell) => Grid.IndexOf(cell) < levels.Length ? null : 0;

    public byte LevelAt(Cell cell) => levels[Grid.IndexOf(cell)];

    /// <summary>The levels of a run: the frame's own bytes if it has them side by side, else a copy in <paramref name="scratch"/>.</summary>
    public ReadOnlySpan<byte> Read(CellRun run, Span<byte> scratch) =>
        scratch.Length >= run.Length ? levels.AsSpan(Grid.IndexOf(new Cell(run.Row, run.FirstColumn)), run.Length) : throw new ArgumentException("Too short.", nameof(scratch));
}

/// <summary>All that a frame's message says besides its cells. It keeps no hold on the message's bytes.</summary>
internal sealed record FrameHeader(
    int Discipline, int Length, Identification Identification, GridDefinition Grid, ProductDefinition Product, RunLengthPacking Packing,
    LevelTable Table)
{
    /// <summary>Code table 1.3 has operational products at 0, and kinds of test and research product above.</summary>
    public bool IsTest => Identification.ProductionStatus != 0;

    public static FrameHeader Of(GribMessage message, int length)
    {
        var field = message.Fields[0];
        return new FrameHeader(message.Discipline, length, message.Identification, field.Grid, field.Product, field.Packing, field.Table);
    }
}
