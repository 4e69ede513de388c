using System.Xml.Linq;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Rendering.Tiles;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Endpoints.Tiles;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Wms;

/// <summary>The capabilities document. Its links repeat the request's own options, since clients follow them.</summary>
internal sealed class WmsCapabilities(HttpContext context)
{
    private readonly WmsVersion version = WmsVersion.Of(context);

    public IResult Write()
    {
        var catalog = context.RequestServices.GetRequiredService<FrameCatalog>();
        var root = Tag(
            version.IsV111 ? "WMT_MS_Capabilities" : "WMS_Capabilities", new XAttribute("version", version.Number),
            Service(),
            Tag("Capability",
                Operations(),
                Tag("Exception", Tag("Format", version.IsV111 ? version.ExceptionType : "XML")),
                Tag("Layer",
                    Tag("Title", "JmaVil"), Extent(Grid.OneKilometre),
                    Product.All.Where(product => catalog[product].Count > 0).Select(product => Layer(product, catalog[product])))));

        return OgcXml.Answer(
            root, $"{version.CapabilitiesType}; charset=utf-8",
            dtd: version.IsV111 ? "http://schemas.opengis.net/wms/1.1.1/WMS_MS_Capabilities.dtd" : null);
    }

    private static XAttribute[] Corners(double minX, double minY, double maxX, double maxY) =>
        [new("minx", minX), new("miny", minY), new("maxx", maxX), new("maxy", maxY)];

    private XElement Tag(string name, params object?[] content) => new(version.Namespace + name, content);

    private XElement Service()
    {
        var service = Tag(
            "Service", Tag("Name", version.IsV111 ? "OGC:WMS" : "WMS"), Tag("Title", "JmaVil"), Tag("Abstract", Credit.Text), Link());
        if (!version.IsV111)
        {
            service.Add(Tag("LayerLimit", MapQuery.MaxLayers), Tag("MaxWidth", MapView.MaxSide), Tag("MaxHeight", MapView.MaxSide));
        }

        return service;
    }

    private XElement Operations()
    {
        var operations = Tag(
            "Request", Operation("GetCapabilities", version.CapabilitiesType), Operation("GetMap", GetMap.Png, GetMap.Jpeg),
            Operation("GetFeatureInfo", GetFeatureInfo.Formats));

        // The schema of 1.3.0 has no place for this operation. Its clients find the legend by each style's LegendURL.
        if (version.IsV111)
        {
            operations.Add(Operation("GetLegendGraphic", GetMap.Png));
        }

        return operations;
    }

    private XElement Operation(string name, params string[] formats) =>
        Tag(name, formats.Select(format => Tag("Format", format)), Tag("DCPType", Tag("HTTP", Tag("Get", Link()))));

    /// <summary>A link to the service. One with no parameters given ends in ? or &amp;, so that a client can append its own.</summary>
    private XElement Link(params (string Name, string? Value)[] query)
    {
        var url = context.RequestServices.GetRequiredService<PublicLinks>().To(
            context.Request, WmsRoutes.Path, [.. WmsRoutes.Options.Select(option => (option.Name, option.ReadQuery(context))), .. query]);
        if (query.Length == 0)
        {
            url += url.Contains('?') ? '&' : '?';
        }

        return Tag(
            "OnlineResource", new XAttribute(XNamespace.Xmlns + "xlink", OgcXml.Xlink), new XAttribute(OgcXml.Xlink + "type", "simple"),
            new XAttribute(OgcXml.Xlink + "href", url));
    }

    private XElement? Layer(Product product, Timeline timeline)
    {
        if (QuantityOf(product) is not { } quantity)
        {
            return null;
        }

        var isSwath = TimeAliases.From.IsInQuery(context) || TimeAliases.To.IsInQuery(context);

        // Leaflet.TimeDimension sees only layers that are queryable.
        return Tag(
            "Layer", new XAttribute("queryable", 1), Tag("Name", product.Id), Tag("Title", $"{quantity.Name} ({quantity.Unit})"),
            Tag("Abstract", $"{product.NameJa}. {Credit.Text}"), Extent(product.Grid), isSwath ? null : Times(timeline),
            Tag("Attribution", Tag("Title", Credit.Text)),
            TileOptions.StylesOf(product).Where(style => style != "levels" || (quantity.HasLevels && !StyleQuery.Colors.IsInQuery(context)))
                .Select(style => Style(product, quantity, style)));
    }

    /// <summary>What a layer shows; null if the service's URL names a measure that suits another product and not this one.</summary>
    private Quantity? QuantityOf(Product product)
    {
        // The span of a total may come later, in TIME. The size of a day's legend stands for any.
        var aDay = TimeRange.Between(DateTime.UnixEpoch, DateTime.UnixEpoch.AddDays(1));
        Quantity Read(Product of) => LegendQuery.Of(context, of, () => aDay).Quantity;

        // Rain intensity takes every measure, so a measure that it refuses is a mistake in the URL.
        OgcException.WithCode(OgcRequest.BadValue, MeasureParameters.Measure.Name, () => Read(Product.Intensity5Min));
        try
        {
            return Read(product);
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    private XElement[] Extent(Grid grid) =>
    [
        .. WmsVersion.Systems.Select(crs => Tag(version.CrsName, crs)),
        GeographicBox(grid),
        .. WmsVersion.Systems.Select(crs => Tag("BoundingBox", new XAttribute(version.CrsName, crs), CornersOf(grid, crs))),
    ];

    private XElement GeographicBox(Grid grid)
    {
        if (version.IsV111)
        {
            return Tag("LatLonBoundingBox", [CornersOf(grid, "CRS:84")]);
        }

        return Tag(
            "EX_GeographicBoundingBox", Tag("westBoundLongitude", grid.West), Tag("eastBoundLongitude", grid.East),
            Tag("southBoundLatitude", grid.South), Tag("northBoundLatitude", grid.North));
    }

    private XAttribute[] CornersOf(Grid grid, string crs)
    {
        if (crs == WmsVersion.WebMercator)
        {
            var (west, south) = MapView.ToMetres(grid.West, grid.South);
            var (east, north) = MapView.ToMetres(grid.East, grid.North);
            return Corners(west, south, east, north);
        }

        return version.HasLatitudeFirst(crs)
            ? Corners(grid.South, grid.West, grid.North, grid.East)
            : Corners(grid.West, grid.South, grid.East, grid.North);
    }

    private XElement[] Times(Timeline timeline)
    {
        XAttribute name = new("name", "time"), units = new("units", "ISO8601");
        var newest = new XAttribute("default", Instant.Format(timeline.Latest!.Time));
        XAttribute nearest = new("nearestValue", 1), multiple = new("multipleValues", 1), current = new("current", 1);

        // The DTD of 1.1.1 has no attributes for the last two.
        return version.IsV111
            ? [Tag("Dimension", name, units), Tag("Extent", name, newest, nearest, TimeDimension.Of(timeline))]
            : [Tag("Dimension", name, units, newest, multiple, nearest, current, TimeDimension.Of(timeline))];
    }

    private XElement Style(Product product, Quantity quantity, string name)
    {
        var legend = new LegendPicture(quantity.Unit, context.StyleOf(product, quantity, name, OgcRequest.BadValue));
        return Tag("Style", Tag("Name", name), Tag("Title", name), Tag(
            "LegendURL", new XAttribute("width", legend.Width), new XAttribute("height", legend.Height), Tag("Format", GetMap.Png),
            Link(
                ("SERVICE", "WMS"), ("VERSION", version.Number), ("REQUEST", "GetLegendGraphic"), ("FORMAT", GetMap.Png),
                ("LAYER", product.Id), ("STYLE", name))));
    }
}
