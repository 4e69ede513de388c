using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>Reads a mosaic message, which has one field for each block: locates the blocks and decodes their levels.</summary>
internal static class Mosaic
{
    /// <summary>Buffer sizes are multiples of this, so that the next frame is likely to fit a pooled one.</summary>
    private const int StoreStep = 2 << 20;

    /// <summary>The piece and grain of each field, in the message's order.</summary>
    /// <exception cref="ProblemException">A block is off the lattice, overlaps another, or is not of the first one's frame.</exception>
    public static (int Piece, Grain Grain)[] Place(Lattice lattice, IReadOnlyList<GribField> fields)
    {
        var blocks = new (int Piece, Grain Grain)[fields.Count];
        var numberAt = new int[lattice.Count];
        for (var i = 0; i < fields.Count; i++)
        {
            blocks[i] = Locate(lattice, fields[i].Grid) ?? throw Refused(i, fields, "is off the lattice of 1/3° × 1/2° blocks");
            if ((DifferenceOf(fields[i], fields[0]) ?? OverlapOf(numberAt[blocks[i].Piece])) is { } fault)
            {
                throw Refused(i, fields, fault);
            }

            numberAt[blocks[i].Piece] = i + 1;
        }

        return blocks;
    }

    public static LevelGrid Decode(Lattice lattice, IReadOnlyList<GribField> fields, GridPool? spare)
    {
        var blocks = Place(lattice, fields);
        var uniform = fields.Select(UniformLevelOf).ToArray();
        var length = fields.Where((_, i) => uniform[i] is null).Sum(field => field.Grid.CellCount);
        var room = (length + StoreStep - 1) / StoreStep * StoreStep;
        var store = spare?.Take(room) ?? new byte[room];
        var levels = new LevelGrid(lattice, store, spare);
        for (int i = 0, used = 0; i < fields.Count; i++)
        {
            var piece =
                new Piece(blocks[i].Grain, store.AsMemory(used, uniform[i] is null ? fields[i].Grid.CellCount : 0), uniform[i] ?? 0);
            if (!piece.IsUniform)
            {
                fields[i].Decode(piece.Levels.Span);
            }

            levels[blocks[i].Piece] = piece;
            used = used + piece.Levels.Length;
        }

        return levels;
    }

    private static byte? UniformLevelOf(GribField field)
    {
        var runs = field.ReadRuns();
        return runs.Read() && runs.Length == field.Grid.CellCount ? runs.Level : null;
    }

    private static (int, Grain)? Locate(Lattice lattice, GridDefinition header)
    {
        var grid = lattice.Grid;
        var geometry = header.GetGeometry();
        var (grain, side) = header.Columns == lattice.Columns ? (Grain.Fine, 1) : (Grain.Coarse, Piece.CoarseSide);
        var row = (grid.North - geometry.North) * grid.RowsPerDegree / lattice.Rows;
        var column = (geometry.West - grid.West) * grid.ColumnsPerDegree / lattice.Columns;
        var (down, across) = (Math.Round(row), Math.Round(column));

        static bool Is(double value, double whole) => Math.Abs(value - whole) < 1e-9;
        return header.Columns * side == lattice.Columns && header.Rows * side == lattice.Rows
            && Is(geometry.LatitudeStep * grid.RowsPerDegree, side) && Is(geometry.LongitudeStep * grid.ColumnsPerDegree, side)
            && Is(row, down) && Is(column, across)
            && down >= 0 && down < lattice.Count / lattice.Across && across >= 0 && across < lattice.Across
            ? (((int)down * lattice.Across) + (int)across, grain)
            : null;
    }

    private static string? DifferenceOf(GribField block, GribField first)
    {
        var own = block.Product;
        var firsts = first.Product;
        return (own.Category, own.Number, own.Template) != (firsts.Category, firsts.Number, firsts.Template)
            ? "holds another parameter than block 1"
            : (own.ForecastTime, own.TimeUnit, own.Period!.End, own.Period.Length, own.Period.LengthUnit)
                != (firsts.ForecastTime, firsts.TimeUnit, firsts.Period!.End, firsts.Period.Length, firsts.Period.LengthUnit)
            ? "has another time than block 1"
            : Level.AreSame(block.Table, first.Table) ? null : "has another level table than block 1";
    }

    private static string? OverlapOf(int earlier) => earlier == 0 ? null : $"overlaps block {earlier}";

    private static ProblemException Refused(int index, IReadOnlyList<GribField> fields, string fault)
    {
        var header = fields[index].Grid;
        var geometry = fields[index].Grid.GetGeometry();
        return new ProblemException(ProblemCode.DamagedMessage, $"Block {index + 1} of {fields.Count} ({header.Columns} × {header.Rows} " +
            $"cells from {geometry.North:0.######}°N {geometry.West:0.######}°E) {fault}. The file is damaged.");
    }
}
