using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// A frame as the image in which motion is searched. A pixel is about a kilometre, or one cell where cells are larger. It has 16 shades
/// on a logarithmic scale around the threshold, so the weak echo around a storm counts, and a core that doubles still matches itself.
/// </summary>
internal sealed class MotionImage
{
    private const int MaxShade = 15;

    private readonly Frame frame;
    private readonly byte[] shades = new byte[256];

    public MotionImage(Frame frame, double threshold)
    {
        this.frame = frame;
        var middle = threshold > 0 ? threshold : frame.Product.StormThreshold;
        var (faintest, strongest) = (middle / 8, middle * 4);
        for (int level = Level.FirstEcho; level <= Level.LastIn(frame.Table); level++)
        {
            var share = Math.Log(frame.Table.ValueOf(level)!.Value / faintest) / Math.Log(strongest / faintest);
            shades[level] = (byte)Math.Clamp(Math.Ceiling(share * MaxShade), 0, MaxShade);
        }
    }

    public static int CellsPerPixel(Grid grid) => Math.Max(grid.RowsPerDegree / Grid.OneKilometre.RowsPerDegree, 1);

    /// <summary>Writes the shades of a window of pixels, row by row. What is off the grid is blank.</summary>
    public void Read(Window pixels, Span<byte> into)
    {
        into[..pixels.CellCount].Clear();
        var size = CellsPerPixel(frame.Grid);
        Span<byte> scratch = stackalloc byte[pixels.Columns * size];
        int MiddleOf(int pixel) => (pixel * size) + (size / 2);

        var (first, end) = (Math.Max(pixels.FirstColumn, 0), Math.Min(pixels.EndColumn, frame.Grid.Columns / size));
        for (var row = Math.Max(pixels.FirstRow, 0); row < Math.Min(pixels.EndRow, frame.Grid.Rows / size) && first < end; row++)
        {
            var levels = frame.Read(new CellRun(MiddleOf(row), MiddleOf(first), MiddleOf(end - 1) + 1), scratch);
            var line = into.Slice(((row - pixels.FirstRow) * pixels.Columns) + first - pixels.FirstColumn, end - first);
            var last = levels.LastIndexOfAnyInRange(Level.FirstEcho, byte.MaxValue);
            if (last < 0)
            {
                continue;
            }

            for (var pixel = levels.IndexOfAnyInRange(Level.FirstEcho, byte.MaxValue) / size; pixel * size <= last; pixel++)
            {
                line[pixel] = shades[levels[pixel * size]];
            }
        }
    }
}
