using JmaVil.Core.Grids;

namespace JmaVil.Core.Places;

/// <summary>All within a geodesic distance of a position.</summary>
internal sealed class Circle(Position centre, double radiusKm) : Area
{
    public const double MaxRadiusKm = 3000;

    public static Circle Create(Position centre, string name, double radiusKm) => radiusKm <= MaxRadiusKm
        ? new Circle(centre, radiusKm)
        : throw new ProblemException(ProblemCode.QueryTooLarge, $"{name} is {radiusKm} km. Give at most {MaxRadiusKm:N0} km.");

    protected override Position? InnerPoint() => centre;

    /// <summary>Along a row the distance only grows with the difference in longitude, so each end is found by halving.</summary>
    protected override List<CellRun> RunsOfCentres(Grid grid)
    {
        const double shortestDegreeKm = 110.5;
        var (latitude, longitude) = ((double)centre.Latitude, (double)centre.Longitude);
        var middle = grid.CentresWestOf(longitude < grid.West - 180 ? longitude + 360 : longitude);
        var runs = new List<CellRun>();
        var endRow = grid.CentresFromNorthTo(latitude - (radiusKm / shortestDegreeKm));
        for (var row = grid.CentresFromNorthTo(latitude + (radiusKm / shortestDegreeKm) + 1e-9); row < endRow; row++)
        {
            var rowLatitude = grid.LatitudeAt(row + 0.5);
            bool IsInside(int column) => Grs80.Distance(latitude, rowLatitude, grid.LongitudeAt(column + 0.5) - longitude) <= radiusKm;

            var run = new CellRun(
                row, Search.FirstWhere(IsInside, 0, middle), Search.FirstWhere(column => !IsInside(column), middle, grid.Columns));
            if (run.Length > 0)
            {
                runs.Add(run);
            }
        }

        return runs;
    }
}
