using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Motion;

/// <summary>A storm, or a piece of a large one, with the echo around it: the picture that is looked for in the frame before.</summary>
internal sealed class Patch
{
    /// <summary>The most pixels across, so that a row is one vector.</summary>
    public const int Width = 32;

    /// <summary>The most pixels across the storm's own cells, and the pixels around them that are taken in where they fit.</summary>
    private const int LongestSide = 24, Margin = 6;

    private readonly Vector256<byte>[] rows;
    private readonly Vector256<byte> mask;

    private Patch(int storm, List<CellRun> runs, MotionImage image, int size)
    {
        (Storm, Runs) = (storm, runs);
        Cells = Window.Around(runs);
        var (top, height) = Widen(Cells.FirstRow / size, (Cells.EndRow - 1) / size);
        var (left, width) = Widen(Cells.FirstColumn / size, (Cells.EndColumn - 1) / size);
        Pixels = new Window(top, left, height, Width);
        mask = Vector256.LessThan(Vector256<byte>.Indices, Vector256.Create((byte)width));
        rows = new Vector256<byte>[height];
        image.Read(Pixels, MemoryMarshal.AsBytes(rows.AsSpan()));
        Weight = rows.Sum(row => Vector256.Sum(AddPairs(row & mask)));
    }

    /// <summary>The index of the storm that the patch is cut from.</summary>
    public int Storm { get; }

    /// <summary>The storm's cells whose motion the patch gives.</summary>
    public List<CellRun> Runs { get; }

    /// <summary>The window around those cells.</summary>
    public Window Cells { get; }

    /// <summary>The window of its picture, in the pixels of a <see cref="MotionImage"/>.</summary>
    public Window Pixels { get; }

    /// <summary>The sum of the shades in its picture, which is its weight among its neighbours.</summary>
    public int Weight { get; }

    /// <summary>The patches of some storms, each given as its runs. <paramref name="size"/> is the cells across a pixel.</summary>
    public static List<Patch> CoverAll(IEnumerable<CellRun[]> storms, MotionImage image, int size) =>
        [.. storms.SelectMany((runs, index) => Cover(index, runs, image, size))];

    /// <summary>One patch for a small storm. A large one is cut into equal pieces, since its ends may move differently.</summary>
    private static IEnumerable<Patch> Cover(int storm, CellRun[] runs, MotionImage image, int size)
    {
        var (top, left, rows, columns) = Window.Around(runs);
        var (height, width) = (SideFor(rows, size), SideFor(columns, size));
        var pieces = new Dictionary<(int, int), List<CellRun>>();
        foreach (var run in runs)
        {
            for (int first = run.FirstColumn, end; first < run.EndColumn; first = end)
            {
                var across = (first - left) / width;
                end = Math.Min(run.EndColumn, left + ((across + 1) * width));
                ref var piece = ref CollectionsMarshal.GetValueRefOrAddDefault(pieces, ((run.Row - top) / height, across), out _);
                piece ??= [];
                piece.Add(new CellRun(run.Row, first, end));
            }
        }

        return pieces.Values.Select(piece => new Patch(storm, piece, image, size));
    }

    /// <summary>
    /// How unlike the patch is to the picture that starts at <paramref name="other"/>, as the weighted Jaccard distance: 0 if they are
    /// the same, and 1 if they have no echo in common.
    /// </summary>
    public float Difference(ReadOnlySpan<byte> other, int stride, int rowStep)
    {
        var (shared, either) = (Vector256<ushort>.Zero, Vector256<ushort>.Zero);
        for (var row = 0; row < rows.Length;)
        {
            // Sixteen shades add up within a byte.
            var (least, most) = (Vector256<byte>.Zero, Vector256<byte>.Zero);
            for (var end = Math.Min(row + (16 * rowStep), rows.Length); row < end; row += rowStep)
            {
                var theirs = Vector256.Create(other.Slice(row * stride, Width));
                least += Vector256.Min(rows[row], theirs);
                most += Vector256.Max(rows[row], theirs);
            }

            shared += AddPairs(least & mask);
            either += AddPairs(most & mask);
        }

        return 1 - ((float)Vector256.Sum(shared) / Math.Max((int)Vector256.Sum(either), 1));
    }

    private static Vector256<ushort> AddPairs(Vector256<byte> bytes) => (bytes.AsUInt16() >> 8) + ((bytes.AsUInt16() << 8) >> 8);

    /// <summary>The side of the equal pieces into which a length is cut.</summary>
    private static int SideFor(int cells, int size) => (int)Math.Ceiling(cells / Math.Ceiling(cells / ((double)LongestSide * size)));

    /// <summary>A range of pixels with as much of the margin as fits.</summary>
    private static (int First, int Count) Widen(int first, int last)
    {
        var count = Math.Min(last - first + 1 + (2 * Margin), Width);
        return (first - ((count - (last - first + 1)) / 2), count);
    }
}
