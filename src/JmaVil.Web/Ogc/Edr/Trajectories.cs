using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Measures.Series;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>The trajectory query. A path with times of its own gives one coverage, and any other gives one for each frame.</summary>
internal static class Trajectories
{
    public static async Task<IResult> GetAsync(EdrQuery query, PathQuery path, HttpContext context)
    {
        var waypoints = Trajectory.Along(path.Vertices, path.Times, query.Product.Grid);
        if (waypoints.TrueForAll(waypoint => waypoint.Cell is null))
        {
            return TypedResults.NoContent();
        }

        if (path.Times is not null)
        {
            return await FollowAsync(query, waypoints, context);
        }

        if (query.Span is not var (from, to))
        {
            return TypedResults.NoContent();
        }

        var run = query.Timeline.Between(from, to);
        Trajectory.RequireAffordable(waypoints.Count, run.Count);
        var cells = CellsOf(query, waypoints);
        var coverages = (await query.ReadCellsAsync(cells, from, to, context)).ConvertAll(sample => PathCoverage.Of(
            query.Product, waypoints.Select(each => each with { Time = sample.Entry.Time }), ValuesIn(sample, cells), sample.Entry.IsTest));
        if (coverages.Count == 0)
        {
            return TypedResults.NoContent();
        }

        return query.IsInterval
            ? Coverage.Answer(CoverageCollection.Of(query.Product, "Trajectory", coverages, run.IsTest))
            : Coverage.Answer(coverages[0]);
    }

    private static async Task<IResult> FollowAsync(EdrQuery query, List<Waypoint> waypoints, HttpContext context)
    {
        var entries = waypoints.ConvertAll(each => query.Timeline.Covering(each.Time!.Value));
        var values = new double?[waypoints.Count];

        // A leg is the indexes of the waypoints that fall in one frame. Times never go back, so those indexes are consecutive.
        var legs = entries.Index().Where(each => each.Item is not null).GroupBy(each => each.Item!.Time, each => each.Index).ToList();
        Trajectory.RequireAffordable(cells: 1, legs.Count);
        foreach (var leg in legs)
        {
            var cells = CellsOf(query, leg.Select(index => waypoints[index]));
            foreach (var sample in await query.ReadCellsAsync(cells, leg.Key, leg.Key, context))
            {
                ValuesIn(sample, cells).CopyTo(values, leg.First());
            }
        }

        return legs is []
            ? TypedResults.NoContent()
            : Coverage.Answer(PathCoverage.Of(query.Product, waypoints, values, entries.Exists(entry => entry?.IsTest == true)));
    }

    private static CellSet CellsOf(EdrQuery query, IEnumerable<Waypoint> waypoints) =>
        CellSet.Of(query.Product.Grid, [.. waypoints.Select(waypoint => waypoint.Cell)]);

    private static double?[] ValuesIn(CellSample sample, CellSet cells) =>
        [.. Enumerable.Range(0, cells.PlaceCount).Select(place => sample.ValueOf(cells, place))];
}
