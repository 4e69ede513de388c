using System.Xml.Linq;
using JmaVil.Core.Measures;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Endpoints.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Wmts;

/// <summary>WMTS by key-value pairs, which some clients use whatever the capabilities say.</summary>
internal static class WmtsQuery
{
    private static readonly Parameter Set = OgcRequest.Key("TILEMATRIXSET", Capabilities.MatrixSet);
    private static readonly Parameter Matrix = OgcRequest.Key("TILEMATRIX", "5");
    private static readonly Parameter Row = OgcRequest.Key("TILEROW", "12"), Column = OgcRequest.Key("TILECOL", "28");

    /// <summary>What a tile takes, and the capabilities do not.</summary>
    public static Parameter[] TileParameters =>
        [.. StyleQuery.Parameters, TimeParameters.Time, SelectionQuery.Rev, .. MeasureParameters.All];

    public static object[] Metadata =>
    [
        OgcRequest.Service, OgcRequest.Version, OgcRequest.Request, OgcRequest.Layer, OgcRequest.Format, Set, Matrix, Row, Column,
        .. TileParameters.Select(option => option with { IsInDocument = false }),
        new ErrorForm(Report),
    ];

    public static bool AsksForTile(HttpContext context) => OgcRequest.Request.RequireOneOf(
        OgcRequest.Request.Read(context) ?? "GetCapabilities", OgcRequest.NotSupported, "GetCapabilities", "GetTile") == "GetTile";

    public static Task<IResult> GetTileAsync(HttpContext context, TileRenderer renderer)
    {
        OgcRequest.Service.RequireOneOf(OgcRequest.Service.Read(context) ?? "WMTS", OgcRequest.BadValue, "WMTS");
        OgcRequest.Version.RequireOneOf(OgcRequest.Version.Read(context) ?? "1.0.0", OgcRequest.BadValue, "1.0.0");
        OgcRequest.Format.RequireOneOf(OgcRequest.Format.Read(context) ?? "image/png", OgcRequest.BadValue, "image/png");
        Set.RequireOneOf(Set.RequireKey(context), OgcRequest.BadValue, Capabilities.MatrixSet);
        var zoom = Matrix.RequireInteger(context, 0, TileAddress.MaxZoom);
        int Index(Parameter key) => key.RequireInteger(context, 0, (1 << zoom) - 1, "TileOutOfRange");
        var tile = new TileAddress(zoom, Index(Column), Index(Row));

        var product = OgcRequest.ProductOf(OgcRequest.Layer.RequireKey(context), OgcRequest.BadValue);
        var grids = context.RequestServices.GetRequiredService<GridReader>();
        return History.AskAsync(() =>
        {
            var query = context.Choose(product, TimeParameters.Time.Read(context) ?? "latest", OgcRequest.BadValue);
            var options = context.StyleOf(product, query.Resolved.Quantity, OgcRequest.Style.ReadQuery(context), OgcRequest.BadValue);
            return FrameAnswers.AnswerAsync(context, query, async () =>
                await TileRoutes.GetImageAsync(query.Resolved, tile, options, TileFormat.Png, grids, renderer, context));
        });
    }

    private static ContentHttpResult Report(HttpContext _, ProblemException problem)
    {
        var cause = problem.InnerException as OgcException;
        var exception = new XElement(
            OgcXml.Ows + "Exception", new XAttribute("exceptionCode", cause?.Code ?? "NoApplicableCode"),
            cause is null ? null : new XAttribute("locator", cause.Locator),
            new XElement(OgcXml.Ows + "ExceptionText", OgcXml.TextOf(problem)));
        return OgcXml.Answer(
            new XElement(OgcXml.Ows + "ExceptionReport", new XAttribute("version", "1.0.0"), exception), "application/xml",
            cause?.Code == OgcRequest.NotSupported ? StatusCodes.Status501NotImplemented : OgcXml.StatusOf(problem));
    }
}
