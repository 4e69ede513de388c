using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Endpoints.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Wmts;

/// <summary>OGC WMTS 1.0: a capabilities document, the tile route under another path, and GetTile by query.</summary>
internal static class WmtsRoutes
{
    public const string Root = "/wmts/1.0.0";
    public const string CapabilitiesPath = $"{Root}/WMTSCapabilities.xml";

    public static void MapWmts(this IEndpointRouteBuilder routes)
    {
        RouteHandlerBuilder MapService(string path) =>
            routes.MapRead(path, AnswerAsync).WithMetadata(WmtsQuery.Metadata).ProducesFile("application/xml").NeverCached();
        MapService(CapabilitiesPath).Describe("getWmtsCapabilities", "Get the WMTS 1.0 capabilities").WithTags("OGC");
        MapService("/wmts").ReadsQuery().ExcludeFromDescription();

        routes.MapRead(
                $"{Root}/{{product}}/{{style}}/{{time}}/{Capabilities.MatrixSet}/{{z}}/{{y}}/{{x}}.png",
                TileRoutes.ImageHandler(TileFormat.Png, TileAddress.StandardSize))
            .ReadsQuery().DrawnFromFrames().ExcludeFromDescription();
    }

    private static async Task<IResult> AnswerAsync(FrameCatalog catalog, TileRenderer renderer, PublicLinks links, HttpContext context)
    {
        if (WmtsQuery.AsksForTile(context))
        {
            return await WmtsQuery.GetTileAsync(context, renderer);
        }

        context.IgnoreGiven(WmtsQuery.TileParameters);
        return Capabilities.Write(catalog, path => links.To(context.Request, path));
    }
}
