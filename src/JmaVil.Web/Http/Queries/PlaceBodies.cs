using JmaVil.Core.Places;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Web.Http.Tables;

namespace JmaVil.Web.Http.Queries;

/// <summary>Receives a body of places, and describes its kinds for the API document.</summary>
internal static class PlaceBodies
{
    public const string Kinds =
        "The body is a list of points, GeoJSON, CSV, an Excel workbook, a zipped Shapefile, KML or KMZ, under any content type, " +
        "or a form with such files.";

    private const string JsonOrFile = "The places as JSON, or a file of them.";
    private const string Triangle = """{"type": "Polygon", "coordinates": [[[139.5, 35.5], [140, 35.5], [139.75, 36], [139.5, 35.5]]]}""";

    public static readonly RequestBody Points =
        new(JsonOrFile, typeof(PointList), ListedPlaces.Example) { Alternative = ("PointsInput", typeof(GeoJsonInput)), IsAlsoFile = true };

    public static readonly RequestBody GeoJson =
        new(JsonOrFile, typeof(GeoJsonInput), Triangle) { Alternative = ("PlacesInput", typeof(PointList)), IsAlsoFile = true };

    public static readonly RequestBody AnyFile = new(
        "A file of places, such as CSV with the columns `name,lat,lon`.", Example: "name,lat,lon\nTokyo Station,35.681236,139.767125\n");

    private static readonly ProblemCode[] Problems =
    [
        ProblemCode.InvalidParameter, ProblemCode.InvalidBody, ProblemCode.BodyTooLarge, ProblemCode.QueryTooLarge,
        ProblemCode.UnusableGeometry,
    ];

    private static readonly Parameter IdProperty = new("idProperty", "name",
        "The property or column that gives each place's `id`. Without it, its own `id` is used, or else its index.");

    private static readonly Parameter NameProperty = new("nameProperty", "",
        "The property or column that gives each place's `name`. By default, the one that best tells the places apart.");

    private static readonly Parameter LatColumn =
        new("latColumn", "", "A table's column of latitudes or northings, if it has an unusual name.");

    private static readonly Parameter LonColumn =
        new("lonColumn", "", "A table's column of longitudes or eastings, if it has an unusual name.");

    private static readonly Parameter Sheet =
        new("sheet", "", "The name of a workbook's sheet. By default, the first visible one with positions.");

    private static readonly Parameter Crs = new("crs", "",
        "The coordinate system of a table, or of a file that names none: a plane rectangular zone (`EPSG:6677` is zone IX), " +
        "a UTM zone from 51 to 56, or Web Mercator.");

    private static readonly Parameter Datum = new("datum", "",
        "`tokyo` converts positions from the old Tokyo datum, except those that the file puts on WGS 84 or JGD.")
    { Choices = new("Datum", ["tokyo"]) };

    private static readonly Parameter KeepColumns =
        new("keepColumns", false, "Starts each row with the place's own columns or properties.");

    /// <summary>Declares a route's body, the parameters that say how it is read, and the problems of reading it.</summary>
    /// <param name="route">The route.</param>
    /// <param name="body">Its body, unless it answers with a table. Then a file goes in, as a file comes out.</param>
    public static void Declare(EndpointBuilder route, RequestBody body)
    {
        route.Declare([IdProperty, NameProperty, LatColumn, LonColumn, Sheet, Crs, Datum], Problems);
        var answersWithTable = route.Metadata.OfType<TableFormat>().Any();
        route.Metadata.Add(answersWithTable ? AnyFile : body);
        if (answersWithTable)
        {
            route.Declare([KeepColumns], []);
        }
    }

    public static Task<ReadOnlyMemory<byte>> ReceiveAsync(HttpContext context) =>
        context.ReceiveBodyAsync(PlaceLimits.BodyBytes, PlaceMemory.ToRead);

    /// <summary>Reads a body with the request's parameters, and notes those that do not apply to it.</summary>
    public static PlaceList Read(HttpContext context, ReadOnlyMemory<byte> body, PlaceOptions options)
    {
        var mayKeepColumns = !options.Merge && TableFormat.Of(context) is not null;
        options = options with
        {
            WantedColumn = context.GetEndpoint()!.Metadata.OfType<Parameter>().FirstOrDefault(each => each.NamesColumn)?.Read(context),
            IdProperty = IdProperty.Read(context),
            NameProperty = NameProperty.Read(context),
            LatColumn = LatColumn.Read(context),
            LonColumn = LonColumn.Read(context),
            Sheet = Sheet.Read(context),
            ReaderVersion = PlaceOptions.CurrentReaderVersion,
            Crs = Crs.Read(context),
            IsTokyoDatum = Datum.Read(context, ParseDatum) == true,
            KeepColumns = mayKeepColumns && KeepColumns.Read(context, Parameter.ParseFlag) == true,
        };
        var memory = context.RequestServices.GetRequiredService<MemoryBudget>();
        var list = PlaceReader.Read(body, options, PlaceMemory.MaxForOneList(memory));
        ReportIgnored(context, list);
        foreach (var warning in list.WarningDetails)
        {
            context.Warn(warning);
        }

        if (list.HasListedTimes && IgnoresOwnTimes(context))
        {
            context.Warn(
                "The time inside each point was ignored. To answer each at its own time, POST to points or stats with timeProperty=time.");
        }

        if (list.Carried.Zone is { } zone)
        {
            context.OfferZone(zone);
        }

        context.Features.Set(list.Carried.Time is { Length: > 0 } time ? new CarriedTime(time) : null);
        return list;
    }

    /// <summary>Whether the route answers for a time, and takes that from somewhere else than the places.</summary>
    private static bool IgnoresOwnTimes(HttpContext context)
    {
        var parameters = context.GetEndpoint()!.Metadata.GetOrderedMetadata<Parameter>();
        return parameters.Any(parameter => parameter.Name == TimeParameters.Time.Name)
            && !(parameters.Contains(OwnTimesQuery.Property) && OwnTimesQuery.IsRequested(context));
    }

    private static bool ParseDatum(string name, string text) => text.Equals("tokyo", StringComparison.OrdinalIgnoreCase)
        ? true
        : throw ProblemException.InvalidParameter($"{name} {UserText.Quote(text)} is unknown. Write tokyo, or leave it out for WGS 84.");

    private static void ReportIgnored(HttpContext context, PlaceList list)
    {
        void Ignore(Parameter parameter, string why, string reason, params ReadOnlySpan<(string, object?)> values)
        {
            if (parameter.IsInQuery(context))
            {
                context.Ignore(parameter.Name);
                context.Warn(WarningDetail.Of($"{parameter.Name} was ignored. {why}", reason, [("parameter", parameter.Name), .. values]));
            }
        }

        void IgnoreUnknown(Parameter parameter, string? property)
        {
            var names = list.Columns.Names;
            var remedy = names.Count > 0 ? $"Use one of {UserText.List(names)}." : "They have no properties, so leave it out.";
            var why = $"No place has {UserText.Quote(property)}. {remedy}";
            Ignore(parameter, why, "unknownProperty", ("property", property), ("columns", names));
        }

        if (!list.HasTable)
        {
            context.IgnoreGiven([LatColumn, LonColumn], "It applies to a CSV or a workbook.");
        }

        if (list.Sheets is null)
        {
            context.IgnoreGiven([Sheet], "It applies to a workbook.");
        }

        if (!list.IsConverted)
        {
            var source = list.UsedCrs ? "The file's crs" : "The file";
            Ignore(Datum, $"{source} says that its positions are on WGS 84 or JGD.", "unusedParameter");
        }

        if (list.Options.Crs is not null && !list.UsedCrs)
        {
            Ignore(Crs, "The file names its own system, or is in a format that always has degrees.", "unusedParameter");
        }

        if (list.Options.Merge)
        {
            context.IgnoreGiven([KeepColumns], "A merged place has no columns of its own.");
        }

        if (list.LacksIdProperty)
        {
            IgnoreUnknown(IdProperty, list.Options.IdProperty);
        }

        if (list.LacksNameProperty)
        {
            IgnoreUnknown(NameProperty, list.Options.NameProperty);
        }
    }
}
