using JmaVil.Core.Places;
using JmaVil.Core.Frames;
using JmaVil.Core.Grids;

namespace JmaVil.Web.Points;

/// <summary>Up to 100,000 positions.</summary>
internal sealed record PointList(IReadOnlyList<ListedPoint> Points)
{
    public const int MaxPoints = 100_000;
    public const int MaxBytes = 32 << 20;
    public const string Example =
        """{"points": [{"id": "tokyo", "lat": 35.681236, "lon": 139.767125}, {"id": "hakata", "mesh": "50303303"}]}""";

    /// <summary>Reads the body by hand, to keep each decimal as it was typed and to name a bad point by its index.</summary>
    public static List<(string Id, Position Position)> Read(JsonSlice body)
    {
        var list = body.IsArray ? body : body.Member("points");
        if (!list.IsArray)
        {
            throw ProblemException.InvalidBody($"The body has no array of points. Write it like {Example}.");
        }

        var points = list.Items(MaxPoints) ?? throw new ProblemException(
            ProblemCode.QueryTooLarge, $"The body is past the limit of {MaxPoints:N0} points. Send them in several requests.");
        return [.. points.Select(ReadPoint)];
    }

    private static (string Id, Position Position) ReadPoint(JsonSlice point, int index)
    {
        try
        {
            var members = point.Members("id", "lat", "lon", "mesh");
            return members[0].IsObject || members[0].IsArray
                ? throw ProblemException.InvalidBody("id must be text or a number.")
                : (members[0].Text ?? $"{index}", Position.Parse(members[1].Text, members[2].Text, members[3].Text));
        }
        catch (ProblemException problem)
        {
            throw ProblemException.InvalidBody($"points[{index}]: {problem.Message}");
        }
    }
}

/// <summary>A position, as lat and lon or as a mesh code. Its id is its index unless one is given.</summary>
internal sealed record ListedPoint(string? Id = null, double? Lat = null, double? Lon = null, string? Mesh = null);

/// <summary>What a frame says at each position, in the order asked.</summary>
internal sealed record PointReadings(DateTime Time, string Unit, IEnumerable<ListedReading> Points);

/// <summary>What a frame says at one position of a list.</summary>
internal sealed record ListedReading(string Id, CellState State, double? Value, int? Level)
{
    public static ListedReading Of(string id, Reading reading) => new(id, reading.State, reading.Value, reading.Level);
}
