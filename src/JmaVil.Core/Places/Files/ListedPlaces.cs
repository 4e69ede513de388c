using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads <c>{"points": […]}</c> by hand, to keep each decimal as it was typed and to name a bad point by its index.</summary>
internal static class ListedPlaces
{
    public const string Example =
        """{"points": [{"id": "tokyo", "lat": 35.681236, "lon": 139.767125}, {"id": "hakata", "mesh": "50303303"}]}""";

    public static void Read(JsonSlice points, LayerBuilder layer)
    {
        var properties = new JsonProperties(layer.List);
        foreach (var (index, point) in (points.Items(PlaceLimits.Places) ?? throw PlaceLimits.TooManyPlaces("points")).Index())
        {
            var (place, id) = ReadPoint(point, index, properties, layer.List);
            layer.Add(place, id, "A point");
        }
    }

    private static (Place Place, string? Id) ReadPoint(JsonSlice point, int index, JsonProperties properties, PlaceListBuilder list)
    {
        try
        {
            var members = point.Members("id", "lat", "lon", "mesh", "time");
            list.HasListedTimes |= members[4].Text is { Length: > 0 };
            return members[0].IsObject || members[0].IsArray
                ? throw ProblemException.InvalidBody("id must be text or a number.")
                : (Place.Parse("", members[1].Text, members[2].Text, members[3].Text), properties.Read(point, members[0]));
        }
        catch (ProblemException problem) when (problem.Code != ProblemCode.QueryTooLarge)
        {
            throw ProblemException.InvalidBody($"points[{index}]: {problem.Message}").WithReason(problem.Reason ?? "badGeometry");
        }
    }
}
