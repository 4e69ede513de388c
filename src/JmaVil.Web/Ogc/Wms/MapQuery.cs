using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Wms;

/// <summary>Reads what GetMap and GetFeatureInfo share: the picture's box and size, and its layers.</summary>
internal static class MapQuery
{
    public const int MaxLayers = 8;

    public static readonly Parameter Layers = OgcRequest.Key("LAYERS", "vil"), Styles = OgcRequest.Key("STYLES", "default");

    private static readonly Parameter Crs = OgcRequest.Key("CRS", "EPSG:3857"), Srs = OgcRequest.Key("SRS", "EPSG:3857");
    private static readonly Parameter Bbox = OgcRequest.Key("BBOX", "15000000,4000000,16000000,5000000");
    private static readonly Parameter Width = OgcRequest.Key("WIDTH", "1024"), Height = OgcRequest.Key("HEIGHT", "768");

    public static Parameter[] Parameters => [Layers, Styles, Crs, Srs, Bbox, Width, Height];

    public static MapView ViewOf(HttpContext context)
    {
        // The order of axes depends on the version, so VERSION is required and never guessed.
        OgcRequest.Version.RequireOneOf(OgcRequest.Version.RequireKey(context), OgcRequest.BadValue, "1.3.0", "1.1.1", "1.1.0");
        var version = WmsVersion.Of(context);
        var crs = ReadCrs(context, version);
        var (west, south, east, north) = ReadBox(context, version, crs);
        return new MapView(
            IsMercator: crs == WmsVersion.WebMercator, west, south, east, north,
            Width.RequireInteger(context, 1, MapView.MaxSide), Height.RequireInteger(context, 1, MapView.MaxSide));
    }

    public static string[] ReadLayers(Parameter key, HttpContext context)
    {
        var names = key.RequireKey(context).Split(',');
        if (names.Length > MaxLayers)
        {
            throw OgcException.Problem(OgcRequest.BadValue, key.Name, $"{key.Name} has too many layers. Give at most {MaxLayers}.");
        }

        return names;
    }

    /// <summary>Answers from the layers' frames. One layer has its frame's caching rules, and several are not cached.</summary>
    public static async Task AnswerAsync(HttpContext context, string[] layers, Func<GridQuery[], Task<IResult>> make)
    {
        var result = await History.AskAsync(() =>
        {
            var queries = Array.ConvertAll(layers, layer => Choose(context, layer));
            var time = TimeParameters.Time.Read(context);
            var ofTime = queries.Select(query => OgcTime.WarningOf(time, query.Resolved)).OfType<string>();
            context.Response.Headers.Warning = ofTime.Union(context.Response.Headers.Warning).ToArray();
            if (queries is [var only])
            {
                return FrameAnswers.AnswerAsync(context, only, () => make(queries));
            }

            FrameAnswers.MarkIfEstimated(context, queries[0].Resolved);
            return make(queries);
        });
        await result.ExecuteAsync(context);
    }

    private static GridQuery Choose(HttpContext context, string layer) =>
        context.Choose(OgcRequest.ProductOf(layer, "LayerNotDefined"), TimeParameters.Time.Read(context), "InvalidDimensionValue");

    /// <summary>WMS 1.1.1 says SRS and 1.3.0 says CRS. Clients mix them up, so both versions take both.</summary>
    private static string ReadCrs(HttpContext context, WmsVersion version)
    {
        var (key, otherKey) = version.IsV111 ? (Srs, Crs) : (Crs, Srs);
        var asked = key.Read(context) ?? otherKey.Read(context) ?? key.RequireKey(context);
        return key.RequireOneOf(asked, $"Invalid{key.Name}", WmsVersion.Systems);
    }

    private static (double West, double South, double East, double North) ReadBox(HttpContext context, WmsVersion version, string crs)
    {
        var text = Bbox.RequireKey(context);
        var edges = OgcException.WithCode(OgcRequest.BadValue, Bbox.Name, () => Array.ConvertAll(text.Split(','), ParseEdge));
        var isLatitudeFirst = version.HasLatitudeFirst(crs);
        var order = isLatitudeFirst ? "south,west,north,east" : "west,south,east,north";
        if (edges is not [var minX, var minY, var maxX, var maxY] || minX >= maxX || minY >= maxY)
        {
            throw OgcException.Problem(OgcRequest.BadValue, Bbox.Name, $"BBOX {UserText.Quote(text)} is not a box. Write {order}.");
        }

        var (west, south, east, north) = isLatitudeFirst ? (minY, minX, maxY, maxX) : (minX, minY, maxX, maxY);

        // With its axes swapped, a map of Japan would be blank and look dry. Other boxes beyond the pole are fine: tiled clients send them.
        if (crs != WmsVersion.WebMercator && south is > 90 and < 180 && north < 180 && west > 0 && east < 90)
        {
            throw OgcException.Problem(OgcRequest.BadValue, Bbox.Name,
                $"BBOX {UserText.Quote(text)} has its axes swapped. For {crs} in WMS {version.Number}, write {order}.");
        }

        return (west, south, east, north);
    }

    private static double ParseEdge(string edge)
    {
        // The + of an exponent arrives as a space if the client did not escape it.
        var text = edge.Trim().Replace(' ', '+');

        // ParseDecimal only checks the text, because a decimal's cast to a double may be off by more than rounding.
        Numbers.ParseDecimal(Bbox.Name, text);
        return double.Parse(text, provider: null);
    }
}
