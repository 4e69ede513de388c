using System.Globalization;

namespace JmaVil.Core.Grids;

/// <summary>
/// The eight-digit third-level mesh codes of JIS X 0410, ppuuqvrw: pp counts 40′ of latitude and uu degrees east of 100,
/// q and v divide those by eight, and r and w divide again by ten.
/// </summary>
internal static class MeshCode
{
    /// <summary>The code of a cell, or null on a grid whose cells are not meshes.</summary>
    public static string? Of(Grid grid, Cell cell) => NumberOf(grid, cell)?.ToString(CultureInfo.InvariantCulture);

    public static int? NumberOf(Grid grid, Cell cell)
    {
        if (grid is not { RowsPerDegree: 120, ColumnsPerDegree: 80 })
        {
            return null;
        }

        var (north, east) = ((grid.North * 120) - 1 - cell.Row, ((grid.West - 100) * 80) + cell.Column);
        return (north / 80 * 1_000_000) + (east / 80 * 10_000)
            + (north % 80 / 10 * 1000) + (east % 80 / 10 * 100)
            + (north % 10 * 10) + (east % 10);
    }

    /// <summary>The centre of a mesh. Hyphens, as in 5339-46-11, are ignored.</summary>
    public static Position ParseCentre(string text)
    {
        var code = text.Trim().Replace("-", "", StringComparison.Ordinal);
        if (code.Length != 8 || code.AsSpan().ContainsAnyExceptInRange('0', '9') || code[4] > '7' || code[5] > '7')
        {
            throw ProblemException.InvalidParameter($"mesh {UserText.Quote(text)} is not a third-level mesh code. " +
                "Give eight digits, of which the fifth and sixth are 0 to 7, such as 53394611.");
        }

        int Digit(int index) => code[index] - '0';
        var north = (((Digit(0) * 10) + Digit(1)) * 80) + (Digit(4) * 10) + Digit(6);
        var east = (((Digit(2) * 10) + Digit(3)) * 80) + (Digit(5) * 10) + Digit(7);
        return new Position((north + 0.5m) / 120, 100 + ((east + 0.5m) / 80));
    }
}
