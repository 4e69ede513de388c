using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// Cells sorted into ascending classes, a byte each, which is all that tiles and outlines need. As with levels, 0 is missing and
/// 1 is no echo. A frame's classes are its levels.
/// </summary>
/// <param name="levels">Each cell's class.</param>
/// <param name="lowest">The lowest value in each class from 1 on.</param>
internal sealed class ClassGrid(LevelGrid levels, double[] lowest)
{
    public Grid Grid => levels.Lattice.Grid;

    /// <summary>The lowest class whose values are at or above a threshold; one past the last class if there is none.</summary>
    public int FirstAtOrAbove(double threshold)
    {
        var (first, end) = (0, lowest.Length);
        while (first < end)
        {
            var middle = (first + end) / 2;
            (first, end) = lowest[middle] >= threshold ? (first, middle) : (middle + 1, end);
        }

        return Level.NoEcho + first;
    }

    /// <summary>Returns the pooled memory. The owning grid calls this once it has no readers left.</summary>
    public void ReturnMemory() => levels.Dispose();

    public byte LevelAt(Cell cell) => levels.LevelAt(cell);

    /// <inheritdoc cref="LevelGrid.Read"/>
    public ReadOnlySpan<byte> Read(CellRun run, Span<byte> scratch) => levels.Read(run, scratch);

    /// <inheritdoc cref="LevelGrid.ReadHighest"/>
    public ReadOnlySpan<byte> ReadHighest(Window window, Span<byte> scratch) => levels.ReadHighest(window, scratch);
}
