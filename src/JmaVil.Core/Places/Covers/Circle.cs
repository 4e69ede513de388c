using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>A position's cell, and all whose centres are within a geodesic distance of it.</summary>
internal static class Circle
{
    private const double ShortestDegreeKm = 110.5;

    /// <summary>The cells that could be within a distance of a box.</summary>
    public static Window Around(Bounds bounds, double radiusKm, Grid grid)
    {
        var north = (radiusKm / ShortestDegreeKm) + 1e-9;
        var east = north / Math.Cos(double.DegreesToRadians(Math.Min(grid.North + north, 89.9)));
        var firstRow = grid.CentresFromNorthTo(bounds.North + north);
        var firstColumn = grid.CentresWestOf(bounds.West - east);
        var endColumn = grid.CentresWestOf(bounds.East + east);

        // What lies just east of the date line is near the grid's east rim.
        if (bounds.West + 360 - east < grid.East)
        {
            firstColumn = 0;
            endColumn = grid.Columns;
        }

        return new Window(firstRow, firstColumn, grid.CentresFromNorthTo(bounds.South - north) - firstRow, endColumn - firstColumn);
    }

    /// <summary>Chords through the earth find each row's ends. Only a centre that they leave in doubt needs its geodesic.</summary>
    public static void AddRuns(List<CellRun> runs, Position centre, double radiusKm, Grid grid)
    {
        if (grid.CellAt(centre) is { } cell)
        {
            runs.Add(CellRun.Of(cell));
        }

        if (radiusKm == 0)
        {
            return;
        }

        var latitude = (double)centre.Latitude;
        var longitude = (double)centre.Longitude;
        longitude += longitude < grid.West - 180 ? 360 : 0;
        var own = Grs80.ParallelAt(latitude);
        var parallels = Grs80.ParallelsOf(grid);
        var chord = Grs80.ChordOf(radiusKm);
        var tolerance = 1e-5 + (0.05 * (radiusKm - Grs80.ChordOf(radiusKm)));
        var window = Around(new Bounds(longitude, latitude, longitude, latitude), radiusKm, grid);
        var row = window.FirstRow;

        double DegreesWithin(double reach)
        {
            var across = parallels[row].Radius - own.Radius;
            var up = parallels[row].Height - own.Height;
            var squaredSine = ((reach * Math.Abs(reach)) - (across * across) - (up * up)) / (4 * parallels[row].Radius * own.Radius);
            return double.RadiansToDegrees(2 * Math.Asin(Math.Sqrt(Math.Clamp(squaredSine, 0, 1))));
        }

        Func<int, bool> isInside = column =>
            Grs80.Distance(latitude, grid.LatitudeAt(row + 0.5), grid.LongitudeAt(column + 0.5) - longitude) <= radiusKm;
        Func<int, bool> isOutside = column => !isInside(column);
        for (; row < window.EndRow; row++)
        {
            var inner = DegreesWithin(chord - tolerance);
            var outer = DegreesWithin(chord + tolerance);
            var first = BinarySearch.FirstWhere(isInside, grid.CentresWestOf(longitude - outer), grid.CentresWestOf(longitude - inner));
            var end = BinarySearch.FirstWhere(isOutside, grid.CentresWestOf(longitude + inner), grid.CentresWestOf(longitude + outer));
            if (first < end)
            {
                runs.Add(new CellRun(row, first, end));
            }
        }
    }
}
