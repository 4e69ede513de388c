using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Frames;

/// <summary>What a grid says of a cell. A value that is no level, such as a total, has none.</summary>
internal readonly record struct Reading(CellState State, double? Value, int? Level)
{
    public static readonly Reading Outside = new(CellState.Outside, null, null);

    public static readonly Reading Missing = new(CellState.Missing, null, Products.Level.Missing);

    public static Reading Of(byte level, LevelTable table) => new(Products.Level.StateOf(level), table.ValueOf(level), level);

    public static Reading At(ValueGrid grid, Cell? cell) => cell is { } inside ? grid.ReadingAt(inside) : Outside;
}
