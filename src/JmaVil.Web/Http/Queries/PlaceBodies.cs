using System.Text.Json.Nodes;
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

    public static readonly RequestBody Points = new("application/json", typeof(PointList), ListedPlaces.Example);

    public static readonly RequestBody GeoJson = new("application/json", typeof(JsonObject),
        """{"type": "Polygon", "coordinates": [[[139.5, 35.5], [140, 35.5], [139.75, 36], [139.5, 35.5]]]}""");

    public static readonly RequestBody Csv = new("text/csv", typeof(Stream));

    private static readonly string[] FileTypes =
    [
        "text/csv", "application/geo+json", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "application/vnd.ms-excel",
        "application/zip", "application/vnd.google-earth.kml+xml", "application/vnd.google-earth.kmz",
    ];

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
    { Choices = ["tokyo"] };

    private static readonly Parameter KeepColumns =
        new("keepColumns", false, "Starts each row with the place's own columns or properties.");

    /// <summary>Declares every body that a route takes, the parameters that say how it is read, and the problems of reading it.</summary>
    /// <param name="route">The route.</param>
    /// <param name="json">The body that it takes as <c>application/json</c>.</param>
    public static void Declare(EndpointBuilder route, RequestBody json)
    {
        route.Declare([IdProperty, NameProperty, LatColumn, LonColumn, Sheet, Crs, Datum], Problems);
        var bodies = FileTypes.Select(type => new RequestBody(type, typeof(Stream))).ToList();

        // The explorer offers the first body, and Kiota generates only the first that is JSON. So a route that answers with a file
        // lists the files first, and its method in such an SDK takes a stream of any kind.
        if (route.Metadata.OfType<TableFormat>().Any())
        {
            route.Declare([KeepColumns], []);
            bodies.Add(json);
        }
        else
        {
            bodies.Insert(0, json);
        }

        foreach (var body in bodies)
        {
            route.Metadata.Add(body);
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

/// <summary>Up to 100,000 positions.</summary>
/// <param name="Points">The positions.</param>
/// <param name="Time">Stands for the parameter of that name where it is absent.</param>
/// <param name="Tz">Likewise.</param>
internal sealed record PointList(IReadOnlyList<ListedPoint> Points, string? Time = null, string? Tz = null);

/// <summary>A position, as lat and lon or as a mesh code. Its id is its index unless one is given.</summary>
internal sealed record ListedPoint(string? Id = null, double? Lat = null, double? Lon = null, string? Mesh = null);
