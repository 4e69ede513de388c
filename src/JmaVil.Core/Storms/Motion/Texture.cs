using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// A frame as motion is sought in it: in dots of about a kilometre, or of a cell where cells are larger, and in 16 shades that are
/// spread by ratio around the threshold. So the weak echo around a storm counts, and a core that doubles still looks like itself.
/// </summary>
internal sealed class Texture
{
    private const int Darkest = 15;

    private readonly Frame frame;
    private readonly byte[] shades = new byte[256];

    public Texture(Frame frame, double threshold)
    {
        this.frame = frame;
        var middle = threshold > 0 ? threshold : frame.Product.StormThreshold;
        var (faintest, strongest) = (middle / 8, middle * 4);
        for (int level = Level.FirstEcho; level <= Level.LastIn(frame.Table); level++)
        {
            var share = Math.Log(frame.Table.ValueOf(level)!.Value / faintest) / Math.Log(strongest / faintest);
            shades[level] = (byte)Math.Clamp(Math.Ceiling(share * Darkest), 0, Darkest);
        }
    }

    public static int CellsPerDot(Grid grid) => Math.Max(grid.RowsPerDegree / Grid.OneKilometre.RowsPerDegree, 1);

    /// <summary>Writes the shades of a window of dots, row by row. What is off the grid is blank.</summary>
    public void Read(Window dots, Span<byte> into)
    {
        into[..dots.CellCount].Clear();
        var size = CellsPerDot(frame.Grid);
        Span<byte> scratch = stackalloc byte[dots.Columns * size];
        int MiddleOf(int dot) => (dot * size) + (size / 2);

        var (first, end) = (Math.Max(dots.FirstColumn, 0), Math.Min(dots.EndColumn, frame.Grid.Columns / size));
        for (var row = Math.Max(dots.FirstRow, 0); row < Math.Min(dots.EndRow, frame.Grid.Rows / size) && first < end; row++)
        {
            var levels = frame.Read(new CellRun(MiddleOf(row), MiddleOf(first), MiddleOf(end - 1) + 1), scratch);
            var line = into.Slice(((row - dots.FirstRow) * dots.Columns) + first - dots.FirstColumn, end - first);
            var last = levels.LastIndexOfAnyInRange(Level.FirstEcho, byte.MaxValue);
            if (last < 0)
            {
                continue;
            }

            for (var dot = levels.IndexOfAnyInRange(Level.FirstEcho, byte.MaxValue) / size; dot * size <= last; dot++)
            {
                line[dot] = shades[levels[dot * size]];
            }
        }
    }
}
