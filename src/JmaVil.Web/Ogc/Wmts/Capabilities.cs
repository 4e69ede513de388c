using System.Xml.Linq;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Ogc.Wmts;

/// <summary>
/// The WMTS capabilities (OGC 07-057r7), in the form that clients cope with: WMTS as the default namespace and the literal
/// prefixes ows and xlink, one tile template for each layer, and no operations, which would send clients to key-value requests.
/// </summary>
internal static class Capabilities
{
    public const string MatrixSet = "WebMercatorQuad";

    /// <summary>Listing every frame would take megabytes. An older time works in the tile URL all the same.</summary>
    private const int ListedTimes = 144;

    private const double HalfWorldMetres = MapView.HalfWorldMetres;

    /// <summary>The size of a pixel that OGC scale denominators assume.</summary>
    private const double PixelMetres = 0.00028;

    private static readonly XNamespace Wmts = "http://www.opengis.net/wmts/1.0";
    private static readonly XNamespace Ows = OgcXml.Ows;
    private static readonly XNamespace Xlink = OgcXml.Xlink;

    public static IResult Write(FrameCatalog catalog, Func<string, string> linkTo)
    {
        var layers = from product in Product.All
                     let timeline = catalog[product]
                     where timeline.Count > 0
                     select Layer(product, timeline, linkTo);
        var root = new XElement(
            Wmts + "Capabilities",
            new XAttribute("xmlns", Wmts), new XAttribute(XNamespace.Xmlns + "ows", Ows), new XAttribute(XNamespace.Xmlns + "xlink", Xlink),
            new XAttribute("version", "1.0.0"),
            new XElement(
                Ows + "ServiceIdentification",
                new XElement(Ows + "Title", "JmaVil"), new XElement(Ows + "Abstract", Credit.Text),
                new XElement(Ows + "ServiceType", "OGC WMTS"), new XElement(Ows + "ServiceTypeVersion", "1.0.0")),
            new XElement(Wmts + "Contents", layers, Matrices()),
            new XElement(Wmts + "ServiceMetadataURL", new XAttribute(Xlink + "href", linkTo(WmtsRoutes.CapabilitiesPath))));
        return OgcXml.Answer(root, "application/xml; charset=utf-8");
    }

    private static XElement Layer(Product product, Timeline timeline, Func<string, string> linkTo)
    {
        var times = timeline.NewestBetween(DateTime.MinValue, DateTime.MaxValue).Take(ListedTimes).Reverse()
            .Select(entry => Instant.Format(entry.Time)).ToList();
        var template = $"{WmtsRoutes.Root}/{product}/{{Style}}/{{Time}}/{{TileMatrixSet}}/{{TileMatrix}}/{{TileRow}}/{{TileCol}}.png";
        return new XElement(
            Wmts + "Layer",
            new XElement(Ows + "Title", $"{product.Name} ({product.Unit})"),
            new XElement(Ows + "Abstract", $"{product.NameJa}. {Credit.Text}"),
            new XElement(
                Ows + "WGS84BoundingBox",
                new XElement(Ows + "LowerCorner", $"{product.Grid.West} {product.Grid.South}"),
                new XElement(Ows + "UpperCorner", $"{product.Grid.East} {product.Grid.North}")),
            new XElement(Ows + "Identifier", product.Id),
            TileOptions.StylesOf(product).Select(Style),
            new XElement(Wmts + "Format", "image/png"),
            new XElement(
                Wmts + "Dimension",
                new XElement(Ows + "Identifier", "Time"), new XElement(Ows + "UOM", "ISO8601"), new XElement(Wmts + "Default", times[^1]),
                times.Select(time => new XElement(Wmts + "Value", time))),
            new XElement(Wmts + "TileMatrixSetLink", new XElement(Wmts + "TileMatrixSet", MatrixSet)),
            new XElement(
                Wmts + "ResourceURL",
                new XAttribute("format", "image/png"), new XAttribute("resourceType", "tile"),
                new XAttribute("template", linkTo(template))));
    }

    // OWSLib takes the first style for the default, and OpenLayers looks a style up by its title.
    private static XElement Style(string name, int index) => new(
        Wmts + "Style", new XAttribute("isDefault", index == 0), new XElement(Ows + "Title", name), new XElement(Ows + "Identifier", name));

    private static XElement Matrices() => new(
        Wmts + "TileMatrixSet",
        new XElement(Ows + "Identifier", MatrixSet),
        new XElement(Ows + "SupportedCRS", "urn:ogc:def:crs:EPSG::3857"),
        new XElement(Wmts + "WellKnownScaleSet", "urn:ogc:def:wkss:OGC:1.0:GoogleMapsCompatible"),
        Enumerable.Range(0, TileAddress.MaxZoom + 1).Select(zoom => new XElement(
            Wmts + "TileMatrix",
            new XElement(Ows + "Identifier", zoom),
            new XElement(Wmts + "ScaleDenominator", 2 * HalfWorldMetres / TileAddress.StandardSize / (1 << zoom) / PixelMetres),
            new XElement(Wmts + "TopLeftCorner", $"{-HalfWorldMetres} {HalfWorldMetres}"),
            new XElement(Wmts + "TileWidth", TileAddress.StandardSize), new XElement(Wmts + "TileHeight", TileAddress.StandardSize),
            new XElement(Wmts + "MatrixWidth", 1 << zoom), new XElement(Wmts + "MatrixHeight", 1 << zoom))));
}
