using JmaVil.Core.Catalog;
using JmaVil.Core.Tiles;
using JmaVil.Web.Frames;
using JmaVil.Web.Tiles;

namespace JmaVil.Web.Ogc.Wmts;

/// <summary>OGC WMTS 1.0 in its RESTful form: a capabilities document, and the tile route under another path.</summary>
internal static class WmtsRoutes
{
    public const string Root = "/wmts/1.0.0";
    public const string CapabilitiesPath = $"{Root}/WMTSCapabilities.xml";

    public static void MapWmts(this IEndpointRouteBuilder routes)
    {
        routes.MapRead(CapabilitiesPath, GetCapabilities).Describe("getWmtsCapabilities", "Get the WMTS 1.0 capabilities")
            .WithTags("OGC").ProducesFile("application/xml").NeverCached();

        routes.MapRead(
                $"{Root}/{{product}}/{{style}}/{{time}}/{Capabilities.MatrixSet}/{{z}}/{{y}}/{{x}}.png",
                TileRoutes.ImageHandler(TileFormat.Png, TileAddress.StandardSize))
            .ReadsQuery().DrawnFromFrameOrSwath().ExcludeFromDescription().Around(_ => (context, answer) =>
            {
                // OWSLib leaves the template's {Time} unfilled.
                if (context.Request.RouteValues[FrameQuery.TimeParameter.Name] is "default" or "{Time}")
                {
                    context.Request.RouteValues[FrameQuery.TimeParameter.Name] = "latest";
                }

                return answer(context);
            });
    }

    private static ContentHttpResult GetCapabilities(FrameCatalog catalog, PublicLinks links, HttpRequest request) =>
        TypedResults.Text(Capabilities.Write(catalog, path => links.To(request, path)), "application/xml; charset=utf-8");
}
