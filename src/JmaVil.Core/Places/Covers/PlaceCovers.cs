using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>Turns a list of places into cells, within the limits.</summary>
internal static class PlaceCovers
{
    /// <summary>Each place with its cells, which are worked out as they are asked for. The limits are checked at once.</summary>
    public static IEnumerable<(Place Place, Cover Cover)> CoversIn(this PlaceList list, Grid grid, CancellationToken cancel)
    {
        var options = list.Options;
        RequireWithinLimits(list.Places.Select(place => PlaceList.ShapeOf(place, options)), options, grid);
        return Covers();

        IEnumerable<(Place Place, Cover Cover)> Covers()
        {
            var budget = new WorkBudget(cancel);
            foreach (var place in list.Places)
            {
                cancel.ThrowIfCancellationRequested();
                yield return (place, Cover.Of(PlaceList.ShapeOf(place, options), grid, options, budget));
            }
        }
    }

    /// <summary>Refuses, before any scanning, shapes that would take too long or too much memory.</summary>
    private static void RequireWithinLimits(IEnumerable<Shape> shapes, PlaceOptions options, Grid grid)
    {
        long crossings = 0, cells = 0, segments = 0;
        var radiusKm = options.RadiusKm ?? 0;
        void AddReach(Bounds bounds, long outline)
        {
            var window = Circle.Around(bounds, radiusKm, grid);
            var across = (long)(2 * radiusKm * grid.RowsPerDegree / 110) + 1;
            crossings += radiusKm > 0 ? window.Rows : 0;
            cells += Math.Min(window.CellCount, (outline + across) * across);
        }

        foreach (var shape in shapes)
        {
            if (radiusKm > 0)
            {
                segments += shape.Paths.Sum(path => (long)Corridor.CountSegments(path));
                foreach (var (latitude, longitude) in shape.Points)
                {
                    AddReach(new Bounds((double)longitude, (double)latitude, (double)longitude, (double)latitude), outline: 1);
                }
            }

            foreach (var line in shape.Lines)
            {
                var outline = LineTrace.MaxCellsOn(line, grid);
                crossings += outline;
                AddReach(Bounds.Of([line]), outline);
            }

            foreach (var rings in shape.Polygons)
            {
                crossings += rings.Sum(ring => RowsCrossedBy(ring, grid));
                AddReach(Bounds.Of(rings), outline: grid.CellCount);
            }
        }

        if (crossings > PlaceLimits.Crossings)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.Crossings:N0} crossings of an edge or a radius and a row of cells");
        }

        if (cells > PlaceLimits.Cells)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.Cells:N0} cells in their bounding boxes");
        }

        if (segments > PlaceLimits.Vertices)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.Vertices:N0} vertices, which with radiusKm counts one for each kilometre of an edge");
        }
    }

    private static long RowsCrossedBy(Vertex[] ring, Grid grid)
    {
        var rows = 0L;
        var last = grid.CentresFromNorthTo(ring[0].Latitude);
        foreach (var vertex in ring)
        {
            var next = grid.CentresFromNorthTo(vertex.Latitude);
            rows += Math.Abs(next - last);
            last = next;
        }

        return rows;
    }
}
