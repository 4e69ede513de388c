using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Rendering.Tiles;

/// <summary>A picture of any box and size. The box is in metres of Web Mercator, or else in degrees.</summary>
internal sealed record MapView(bool IsMercator, double West, double South, double East, double North, int Width, int Height)
{
    public const int MaxSide = 4096;
    public const double HalfWorldMetres = Math.PI * 6378137;

    public static (double X, double Y) ToMetres(double longitude, double latitude) =>
        (longitude / 180 * HalfWorldMetres, (1 - (2 * TileAxis.MercatorY(latitude))) * HalfWorldMetres);

    public (PixelBands Columns, PixelBands Rows) Divide(Grid grid, Resampling resampling)
    {
        var (columns, rows) = TileAxis.Of(grid);
        var (west, _) = grid.Locate(LongitudeOf(West), grid.North);
        var (east, _) = grid.Locate(LongitudeOf(East), grid.North);
        var across = columns.DivideBetween(west, east, Width, resampling);
        var down = IsMercator
            ? rows.DivideBetween(0.5 - (North / HalfWorldMetres / 2), 0.5 - (South / HalfWorldMetres / 2), Height, resampling)
            : TileAxis.RowsInDegrees(grid).DivideBetween(grid.Locate(0, North).Y, grid.Locate(0, South).Y, Height, resampling);
        return (across, down);
    }

    /// <summary>The middle of a pixel, counted from the north-west. It may lie off the earth.</summary>
    public Position CentreOf(int column, int row)
    {
        static decimal Rounded(double degrees) => Math.Round((decimal)Math.Clamp(degrees, -1e6, 1e6), 11);
        var x = West + ((East - West) * (column + 0.5) / Width);
        var y = North - ((North - South) * (row + 0.5) / Height);
        var latitude = IsMercator ? double.RadiansToDegrees(Math.Atan(Math.Sinh(y / HalfWorldMetres * Math.PI))) : y;
        return new Position(Rounded(latitude), Rounded(LongitudeOf(x)));
    }

    private double LongitudeOf(double x) => IsMercator ? x / HalfWorldMetres * 180 : x;
}
