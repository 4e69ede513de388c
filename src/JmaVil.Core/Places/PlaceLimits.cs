using JmaVil.Core.Grids;

namespace JmaVil.Core.Places;

/// <summary>What the places of one request may add up to.</summary>
internal static class PlaceLimits
{
    public const int BodyBytes = 64 << 20;
    public const int Places = 100_000;
    public const int Columns = 1000;
    public const int Rings = 500_000;
    public const int Vertices = 3_000_000;
    public const int Crossings = 5_000_000;
    public const int Cells = 1_000_000_000;
    public const int Steps = 500_000_000;
    public const double RadiusKm = 3000;

    public static double RequireRadius(string name, double radiusKm) => radiusKm <= RadiusKm
        ? radiusKm
        : throw new ProblemException(ProblemCode.QueryTooLarge, $"{name} is {radiusKm} km. Give at most {RadiusKm:N0} km.");

    /// <summary>Refuses, before any scanning, shapes that would take too long or too much memory.</summary>
    public static void RequireAffordable(IEnumerable<Shape> shapes, PlaceOptions options, Grid grid)
    {
        long crossings = 0, cells = 0, pieces = 0;
        var radiusKm = options.RadiusKm ?? 0;
        void AddReach(Bounds bounds, long outline)
        {
            var (window, across) = (Circle.Around(bounds, radiusKm, grid), (long)(2 * radiusKm * grid.RowsPerDegree / 110) + 1);
            crossings += radiusKm > 0 ? window.Rows : 0;
            cells += Math.Min(window.CellCount, (outline + across) * across);
        }

        foreach (var shape in shapes)
        {
            foreach (var (latitude, longitude) in radiusKm > 0 ? shape.Points : [])
            {
                AddReach(new Bounds((double)longitude, (double)latitude, (double)longitude, (double)latitude), outline: 1);
            }

            foreach (var line in shape.Lines)
            {
                var outline = LineTrace.MostCellsOn(line, grid);
                crossings += outline;
                AddReach(Bounds.Of([line]), outline);
            }

            foreach (var rings in shape.Polygons)
            {
                crossings += rings.Sum(ring => RowsCrossedBy(ring, grid));
                AddReach(Bounds.Of(rings), outline: grid.CellCount);
            }

            pieces += radiusKm > 0 ? shape.Paths.Sum(path => (long)Corridor.PiecesOf(path)) : 0;
        }

        var limit = crossings > Crossings ? $"{Crossings:N0} crossings of an edge or a radius and a row of cells"
            : cells > Cells ? $"{Cells:N0} cells in their bounding boxes"
            : pieces > Vertices ? $"{Vertices:N0} vertices, which with radiusKm counts one for each kilometre of an edge"
            : null;
        if (limit is not null)
        {
            throw Past(limit);
        }
    }

    public static ProblemException Past(string limit, string remedy = "Simplify them, or send fewer at a time.") =>
        new(ProblemCode.QueryTooLarge, $"The places are past the limit of {limit}. {remedy}");

    public static ProblemException PastPlaces(string kind) => Past($"{Places:N0} {kind}", "Send them in several requests.");

    private static long RowsCrossedBy(Vertex[] ring, Grid grid)
    {
        var (rows, last) = (0L, grid.CentresFromNorthTo(ring[0].Latitude));
        foreach (var vertex in ring)
        {
            var next = grid.CentresFromNorthTo(vertex.Latitude);
            (rows, last) = (rows + Math.Abs(next - last), next);
        }

        return rows;
    }
}

/// <summary>Counts the work of one request that cannot be foreseen, and stops it at the limit or when it is cancelled.</summary>
internal sealed class Effort(CancellationToken cancel)
{
    private long spent;

    public void Spend(long steps)
    {
        cancel.ThrowIfCancellationRequested();
        if ((spent += steps) > PlaceLimits.Steps)
        {
            throw PlaceLimits.Past(
                $"{PlaceLimits.Steps:N0} steps of measuring", "Simplify them, send fewer at a time, or use cover=centre with no radiusKm.");
        }
    }
}
