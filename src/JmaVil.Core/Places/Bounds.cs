namespace JmaVil.Core.Places;

/// <summary>The box around some vertices, in degrees.</summary>
internal readonly record struct Bounds(double West, double South, double East, double North)
{
    public double Area => (East - West) * (North - South);

    public static Bounds Of(IEnumerable<Vertex[]> paths)
    {
        double west = 180, south = 90, east = -180, north = -90;
        foreach (var path in paths)
        {
            foreach (var (longitude, latitude) in path)
            {
                west = Math.Min(west, longitude);
                east = Math.Max(east, longitude);
                south = Math.Min(south, latitude);
                north = Math.Max(north, latitude);
            }
        }

        return new Bounds(west, south, east, north);
    }

    /// <summary>The part of a segment that lies in the box, from 0 at its start to 1 at its end. It is empty if From is past To.</summary>
    public (double From, double To) Clip(Vertex start, Vertex end)
    {
        static (double From, double To) Between(double start, double end, double low, double high)
        {
            var one = (low - start) / (end - start);
            var other = (high - start) / (end - start);
            return start == end ? (start >= low && start <= high ? (0, 1) : (1, 0)) : (Math.Min(one, other), Math.Max(one, other));
        }

        var across = Between(start.Longitude, end.Longitude, West, East);
        var up = Between(start.Latitude, end.Latitude, South, North);
        return (Math.Max(Math.Max(across.From, up.From), 0), Math.Min(Math.Min(across.To, up.To), 1));
    }
}
