using JmaVil.Core.Rendering.Tiles;
using JmaVil.Web.Endpoints.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Wms;

/// <summary>OGC WMS 1.1.1 and 1.3.0. It is one path with many kinds of answer, which OpenAPI cannot describe.</summary>
internal static class WmsRoutes
{
    public const string Path = "/wms";

    /// <summary>What the server's own routes take, and a user may add to the service's URL.</summary>
    public static Parameter[] Options { get; } =
        [.. StyleQuery.Parameters.Except([StyleQuery.Style]), .. MeasureParameters.All, TimeAliases.From, TimeAliases.To, RequestZone.Tz];

    public static void MapWms(this IEndpointRouteBuilder routes) => routes.MapRead(Path, Answer)
        .WithMetadata(
        [
            OgcRequest.Service, OgcRequest.Version, OgcRequest.Request, OgcRequest.Layer, OgcRequest.Style, OgcRequest.Format,
            TimeParameters.Time, SelectionQuery.Rev, TimeAliases.Datetime,
            .. Options, .. MapQuery.Parameters, .. GetMap.Parameters, .. GetFeatureInfo.Parameters,
            new ErrorForm((context, problem) => WmsVersion.Of(context).Report(problem)),
        ])
        .ReadsQuery().ProducesFile("text/xml").NeverCached().ExcludeFromDescription();

    private static Task Answer(HttpContext context)
    {
        OgcRequest.Service.RequireOneOf(OgcRequest.Service.Read(context) ?? "WMS", OgcRequest.BadValue, "WMS");

        // A from, to or datetime that cannot be read is refused here. Other routes ignore it with a warning, which a map cannot carry.
        OgcException.WithCode(OgcRequest.BadValue, TimeAliases.From.Name, () => (
            SpanQuery.Read(context), TimeAliases.Datetime.Read(context, (name, text) => context.Times().ReadRange(name, text))));
        var request = OgcRequest.Request.RequireOneOf(
            OgcRequest.Request.Read(context) ?? "GetCapabilities", OgcRequest.NotSupported,
            "GetCapabilities", nameof(GetMap), nameof(GetFeatureInfo), nameof(GetLegendGraphic));
        return request switch
        {
            nameof(GetMap) => GetMap.AnswerAsync(context),
            nameof(GetFeatureInfo) => GetFeatureInfo.AnswerAsync(context),
            nameof(GetLegendGraphic) => GetLegendGraphic(context).ExecuteAsync(context),
            _ => new WmsCapabilities(context).Write().ExecuteAsync(context),
        };
    }

    private static FileContentHttpResult GetLegendGraphic(HttpContext context)
    {
        OgcRequest.Format.RequireOneOf(OgcRequest.Format.Read(context) ?? GetMap.Png, "InvalidFormat", GetMap.Png);
        var product = OgcRequest.ProductOf(OgcRequest.Layer.RequireKey(context), "LayerNotDefined");
        var quantity = OgcException.WithCode(
            OgcRequest.BadValue, MeasureParameters.Measure.Name,
            () => LegendQuery.Of(context, product, () => context.TimeOf(product, TimeParameters.Time.Read(context))).Quantity);
        var options = context.StyleOf(product, quantity, OgcRequest.Style.ReadQuery(context), "StyleNotDefined");
        return TypedResults.File(new LegendPicture(quantity.Unit, options).ToPng(), GetMap.Png);
    }
}
