using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads a GeoJSON geometry, Feature or FeatureCollection. A list of points goes to <see cref="ListedPlaces"/>.</summary>
internal sealed class GeoJsonPlaces(LayerBuilder layer)
{
    /// <summary>Parameters of the query that a client may well put into a list's body, beside the time that belongs there.</summary>
    private static readonly string[] QueryOnly =
        ["from", "to", "datetime", "measure", "daysAbove", "between", "radiusKm", "threshold", "thresholds", "rule", "every"];

    private readonly GeoJsonShapes shapes = new(layer.List.Parts, layer.Check);
    private readonly JsonProperties properties = new(layer.List);

    public static void Read(JsonSlice root, PlaceListBuilder list)
    {
        var parts = root.Members(["type", "crs", "features", "points", "time", "tz", .. QueryOnly]);
        var type = parts[0].Text;
        var crs = parts[1];
        var features = parts[2];
        var points = root.IsArray ? root : parts[3];
        var isGeoJson = type is "FeatureCollection" or "Feature" || GeoJsonShapes.IsType(type);
        var isList = points.IsArray && (list.Options.PointsOnly || !isGeoJson);
        var check = new CoordinateCheck(
            crs => isList ? "Give lat and lon in WGS 84." : CoordinateCheck.Command(crs.Code, "out.geojson in.geojson"),
            list.Options.IsTokyoDatum)
        { TakesCrsParameter = !isList };
        var layer = new LayerBuilder(list, isList ? "points" : "features", check) { IsWgs84Format = !isList };
        GeoJsonShapes.Label(crs, check);
        if (crs.IsNothing && !isList)
        {
            check.Assume(list.WithGivenCrs(Crs.Unstated));
        }

        if (isList)
        {
            list.Carried = (parts[4].Text, parts[5].Text);
            ListedPlaces.Read(points, layer);
            var given = parts[^QueryOnly.Length..];
            if (QueryOnly.Where((_, index) => !given[index].IsNothing).ToList() is { Count: > 0 } misplaced)
            {
                list.WarnOfIgnoredMembers(misplaced);
            }
        }
        else
        {
            new GeoJsonPlaces(layer).AddAll(root, type, features);
        }

        layer.Finish();
    }

    private void AddAll(JsonSlice root, string? type, JsonSlice features)
    {
        switch (type)
        {
            case "FeatureCollection" when features.IsArray:
                var items = features.Items(PlaceLimits.Places) ?? throw PlaceLimits.TooManyPlaces("features");
                foreach (var (index, feature) in items.Index())
                {
                    AddFeature(feature, index);
                }

                break;
            case "FeatureCollection":
                throw ProblemException.InvalidBody("The FeatureCollection has no array of features.").WithReason("badGeometry");
            case "Feature":
                AddFeature(root, index: 0);
                break;
            case "Topology":
                throw new ProblemException(ProblemCode.UnusableGeometry,
                    $"The body is TopoJSON, which is not read. {FormatSniffer.ConvertLayers("in.topojson", options: "")}")
                    .WithReason("unsupportedFormat", ("format", "TopoJSON"));
            case null:
                throw ProblemException.InvalidBody(
                    $"The body has no array of points, and no type. Send GeoJSON, CSV, or a list like {ListedPlaces.Example}.")
                    .WithReason("noPlaces");
            default:
                AddPlace(id: null, root, "The geometry");
                break;
        }
    }

    private void AddFeature(JsonSlice feature, int index)
    {
        var parts = feature.Members("type", "id", "properties", "geometry", "crs");
        GeoJsonShapes.Label(parts[4], layer.Check);
        if (parts[0].Text != "Feature")
        {
            throw ProblemException.InvalidBody($"Feature {index} is not an object with the type 'Feature'.").WithReason("badGeometry");
        }

        AddPlace(properties.Read(parts[2], parts[1]), parts[3], $"Feature {index}");
    }

    private void AddPlace(string? id, JsonSlice geometry, string name)
    {
        var place = Place.Of("", shapes.Read(geometry, name));
        if (place.Shape is not null && layer.List.Options.PointsOnly)
        {
            throw LayerBuilder.NotAPoint($"{name} is a {geometry.Member("type").Text}");
        }

        layer.Add(place, id, name);
    }
}
