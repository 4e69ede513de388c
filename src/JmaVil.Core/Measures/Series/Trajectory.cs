using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Measures.Series;

/// <summary>A cell's centre on a path, or a vertex that is off the grid; with the time of passing if the path has times.</summary>
internal readonly record struct Waypoint(double Longitude, double Latitude, Cell? Cell, DateTime? Time);

/// <summary>Reads the cells along a path, in the order of travel.</summary>
internal static class Trajectory
{
    public const int MaxValues = 1_000_000;

    /// <summary>A cell's time is when the traveller is nearest to its centre. A waypoint that comes again is listed once.</summary>
    public static List<Waypoint> Along(Vertex[] path, DateTime[]? times, Grid grid)
    {
        RequireAffordable(LineTrace.MaxCellsOn(path, grid), frames: 1);
        var waypoints = new List<Waypoint>();
        for (var i = 0; i < path.Length; i++)
        {
            if (grid.CellAt(new Position((decimal)path[i].Latitude, (decimal)path[i].Longitude)) is null)
            {
                waypoints.Add(new Waypoint(path[i].Longitude, path[i].Latitude, null, times?[i]));
            }

            if (i == path.Length - 1)
            {
                break;
            }

            foreach (var (cell, _) in new LineTrace([path[i..(i + 2)]], grid).Segments)
            {
                var (latitude, longitude) = grid.CentreOf(cell);
                var seconds = (times?[i + 1] - times?[i])?.TotalSeconds * ShareOf(path[i], path[i + 1], new Vertex(longitude, latitude));
                waypoints.Add(new Waypoint(longitude, latitude, cell, times?[i].AddSeconds(Math.Round(seconds ?? 0))));
            }
        }

        return [.. waypoints.Distinct()];
    }

    public static void RequireAffordable(long cells, int frames)
    {
        if (frames > FrameRun.ShortRun || cells * frames > MaxValues)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The trajectory is past the limit of {FrameRun.ShortRun:N0} frames and {MaxValues:N0} values. " +
                "Ask for a shorter path or time.");
        }
    }

    private static double ShareOf(Vertex start, Vertex end, Vertex near)
    {
        var (east, north) = (end.Longitude - start.Longitude, end.Latitude - start.Latitude);
        var along = ((near.Longitude - start.Longitude) * east) + ((near.Latitude - start.Latitude) * north);
        var share = along / ((east * east) + (north * north));
        return double.IsFinite(share) ? Math.Clamp(share, 0, 1) : 0;
    }
}
