using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Storage.Archives;
using JmaVil.Web.Endpoints.Places;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Gives a watch's list of places back.</summary>
internal static class WatchPlacesRoutes
{
    public static void MapWatchPlaces(this RouteGroupBuilder watches) => watches.MapRead("/{id}/places", Get)
        .Describe(
            "getWatchPlaces", "Get a watch's places as GeoJSON, with their own columns",
            $"{StatusRoutes.Access} Without it, the only columns are those that the rules take thresholds from.")
        .Produces<WatchPlaceCollection>(contentType: ApiJson.GeoJsonType).MayFail(ProblemCode.QueryTooLarge).Heavy();

    private static async Task<JsonHttpResult<WatchPlaceCollection>> Get(
        WatchQuery watch, Archive archive, CellStore cells, HttpContext context)
    {
        var (row, isWriter) = context.AdmittedWatch();
        var rules = cells.RulesOf(row);
        var places = new WatchPlaceCollection(Features: [], Columns: []);
        if (await archive.ReadPlacesAsync(watch.Id, context.RequestAborted) is { } given)
        {
            await context.ReserveMemoryAsync(PlaceMemory.ToRead(given.Body, given.Body.Length));
            var list = PlaceReader.Read(given.Body, WatchJson.Read<PlaceOptions>(given.Options) with { KeepColumns = true });
            places = Describe(list, isWriter ? Enumerable.Range(0, list.Columns.Names.Count) : ThresholdColumns(list, rules));
        }

        return TypedResults.Json(places, contentType: ApiJson.GeoJsonType);
    }

    private static IEnumerable<int> ThresholdColumns(PlaceList list, WatchRules rules) =>
        rules.Columns.Select(name => ColumnNames.Find(list.Columns.Names, name)).Where(column => column >= 0).Distinct().Order();

    /// <summary>A merged place has no columns of its own.</summary>
    private static WatchPlaceCollection Describe(PlaceList list, IEnumerable<int> shownColumns)
    {
        var columns = list.Options.Merge ? [] : NameColumns(list, shownColumns);
        var features = list.Places.Select((place, index) =>
        {
            var properties = new Dictionary<string, string?> { ["id"] = place.Id, ["name"] = place.Name };
            foreach (var (column, name) in columns)
            {
                properties[name] = list.Columns.Field(index, column) is { IsEmpty: false } field ? field.ToString() : null;
            }

            return new WatchPlaceFeature(place.Id, PlaceGeometry.Of(PlaceList.ShapeOf(place, list.Options)), properties);
        });
        return new WatchPlaceCollection(features, columns.ConvertAll(column => column.Name));
    }

    /// <summary>A column whose name is taken gets a suffix. One that only repeats the places' ids or names is left out.</summary>
    private static List<(int Column, string Name)> NameColumns(PlaceList list, IEnumerable<int> columns)
    {
        bool Repeats(int column, Func<Place, string> text) =>
            list.Places.Index().All(place => list.Columns.Field(place.Index, column).SequenceEqual(text(place.Item)));

        var taken = new HashSet<string> { "id", "name" };
        var named = new List<(int, string)>();
        foreach (var column in columns)
        {
            var own = list.Columns.Names[column];
            if ((own == "id" && Repeats(column, place => place.Id)) || (own == "name" && Repeats(column, place => place.Name)))
            {
                continue;
            }

            var name = own;
            for (var number = 2; !taken.Add(name); number++)
            {
                name = $"{own}_{number}";
            }

            named.Add((column, name));
        }

        return named;
    }
}

/// <summary>A watch's places as a GeoJSON FeatureCollection, in the order given.</summary>
/// <param name="Features">The places.</param>
/// <param name="Columns">The properties that they have beside id and name.</param>
internal sealed record WatchPlaceCollection(IEnumerable<WatchPlaceFeature> Features, IReadOnlyList<string> Columns) : GeoJsonAnswer;

/// <summary>A place of a watch as a GeoJSON Feature. Its properties are its id, its name, and its own columns as text.</summary>
internal sealed record WatchPlaceFeature(string Id, PlaceGeometry? Geometry, IReadOnlyDictionary<string, string?> Properties)
    : GeoJson("Feature");
