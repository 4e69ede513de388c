using System.Globalization;

namespace JmaVil.Core.Radar.Grids;

/// <summary>
/// A mesh of JIS X 0410. In the code ppuuqvrw, pp counts 40′ of latitude and uu degrees east of 100, q and v divide those by eight, and
/// r and w divide again by ten. Each further digit takes a quarter: 1 is south-west, 2 south-east, 3 north-west and 4 north-east.
/// Its south edge, west edge and size are counted in the smallest meshes, those of 11 digits.
/// </summary>
internal readonly record struct MeshCode(int South, int West, int Size)
{
    private const int RowsPerDegree = 960;
    private const int ColumnsPerDegree = 640;

    public Position Centre =>
        new(Degrees.Divide(South + (Size / 2m), RowsPerDegree), Degrees.Divide(West + (Size / 2m), ColumnsPerDegree));

    public Box Box => new(
        Degrees.Divide(West, ColumnsPerDegree), Degrees.Divide(South, RowsPerDegree),
        Degrees.Divide(West + Size, ColumnsPerDegree), Degrees.Divide(South + Size, RowsPerDegree));

    /// <summary>The code of a cell, or null on a grid whose cells are not meshes.</summary>
    public static string? Of(Grid grid, Cell cell) => NumberOf(grid, cell)?.ToString(CultureInfo.InvariantCulture);

    public static long? NumberOf(Grid grid, Cell cell)
    {
        var north = (grid.North * grid.RowsPerDegree) - 1 - cell.Row;
        var east = ((grid.West - 100) * grid.ColumnsPerDegree) + cell.Column;
        int Quarter(int bit) => 1 + (2 * ((north >> bit) & 1)) + ((east >> bit) & 1);
        return (grid.RowsPerDegree, grid.ColumnsPerDegree) switch
        {
            (120, 80) => EightDigits(north, east),
            (480, 320) => (EightDigits(north / 4, east / 4) * 100L) + (Quarter(1) * 10) + Quarter(0),
            _ => null,
        };
    }

    /// <summary>Hyphens, as in 5339-46-11, are ignored.</summary>
    public static MeshCode Parse(string text)
    {
        var code = UserText.Narrow(text).Trim().Replace("-", "", StringComparison.Ordinal);
        if (code.Length is not (4 or 6 or (>= 8 and <= 11)) || code.AsSpan().ContainsAnyExceptInRange('0', '9')
            || (code.Length > 4 && (code[4] > '7' || code[5] > '7'))
            || (code.Length > 8 && code.AsSpan(8).ContainsAnyExceptInRange('1', '4')))
        {
            throw ProblemException.InvalidParameter($"mesh {UserText.Quote(text)} is not a mesh code. Give 4, 6, or 8 to 11 digits, " +
                "of which the fifth and sixth are 0 to 7 and any after the eighth are 1 to 4, such as 53394611.");
        }

        int Digit(int index) => code[index] - '0';
        var mesh = new MeshCode(((Digit(0) * 10) + Digit(1)) * 640, (100 + (Digit(2) * 10) + Digit(3)) * 640, Size: 640);
        if (code.Length > 4)
        {
            mesh = mesh.Part(Digit(4), Digit(5), across: 8);
        }

        if (code.Length > 6)
        {
            mesh = mesh.Part(Digit(6), Digit(7), across: 10);
        }

        for (var index = 8; index < code.Length; index++)
        {
            mesh = mesh.Part((Digit(index) - 1) / 2, (Digit(index) - 1) % 2, across: 2);
        }

        return mesh;
    }

    /// <summary>Whether a position lies in this mesh, or the two give the same answer anyway.</summary>
    public bool AgreesWith(Position position) =>
        (position.Latitude * RowsPerDegree >= South && position.Latitude * RowsPerDegree < South + Size
            && position.Longitude * ColumnsPerDegree >= West && position.Longitude * ColumnsPerDegree < West + Size)
        || (Size == 8 && Grid.OneKilometre.CellAt(position) == Grid.OneKilometre.CellAt(Centre));

    private static int EightDigits(int north, int east) =>
        (north / 80 * 1_000_000) + (east / 80 * 10_000)
            + (north % 80 / 10 * 1000) + (east % 80 / 10 * 100) + (north % 10 * 10) + (east % 10);

    private MeshCode Part(int row, int column, int across) =>
        new(South + (row * Size / across), West + (column * Size / across), Size / across);
}
