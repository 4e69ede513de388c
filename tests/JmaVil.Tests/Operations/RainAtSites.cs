using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Operations;

/// <summary>Rain at the two <see cref="Watching.Sites"/>, for the tests of watches on rules.</summary>
internal static class RainAtSites
{
    /// <summary>Keeps watches from reporting the pauses between a test's frames.</summary>
    public const string Quiet = "JmaVil:StaleMinutes=100000";

    /// <summary>The two sites, and a box of the eleven cells from one to the other.</summary>
    public const string WithArea = """
        id,limit,WKT
        west,25,POINT(139.767125 35.681236)
        east,,POINT(139.892125 35.681236)
        both,12,"POLYGON((139.763 35.676,139.899 35.676,139.899 35.683,139.763 35.683,139.763 35.676))"
        """;

    private static readonly LevelTable WholeMm = new(decimalScale: 0, [.. Enumerable.Range(0, 250).Select(value => (ushort)value)]);

    /// <summary>A frame with whole mm or mm/h at the sites, where -1 is a missing cell. All else is dry.</summary>
    public static byte[] Rain(Product product, DateTime time, int west, int east) => Made.Frame(
        $"{time:s}Z",
        levels =>
        {
            levels.Paint(Made.TokyoRow, Made.TokyoColumn, rows: 1, columns: 1, (byte)(west + 1));
            levels.Paint(Made.TokyoRow, Made.TokyoColumn + 10, rows: 1, columns: 1, (byte)(east + 1));
        },
        product, WholeMm);
}
