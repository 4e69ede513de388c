using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.OpenApi;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>Makes the pages by which an EDR client finds its way to the queries.</summary>
internal sealed class EdrCatalog(PublicLinks links, HttpRequest request)
{
    private const string Json = "application/json";

    private const string Crs84Wkt =
        """GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],""" +
        """UNIT["degree",0.0174532925199433],AXIS["Longitude",EAST],AXIS["Latitude",NORTH]]""";

    private static readonly string[] QueryTypes = ["position", "radius", "area", "cube", "trajectory"];

    public EdrLandingPage LandingPage() => new("JmaVil", Credit.Text,
    [
        Link("/edr", "self", "This page"),
        Link(ApiDocument.OlderPath, "service-desc", "The OpenAPI document", "application/vnd.oai.openapi+json;version=3.0"),
        Link("/swagger/index.html", "service-doc", "The API explorer", "text/html"),
        Link("/edr/conformance", "conformance", "The conformance classes"),
        Link("/edr/collections", "data", "The collections"),
    ]);

    public EdrCollections Collections(FrameCatalog catalog) =>
        new([Link("/edr/collections", "self", "The collections")], [.. Product.All.Select(product => Collection(product, catalog))]);

    public EdrCollection Collection(Product product, FrameCatalog catalog)
    {
        var path = $"/edr/collections/{product}";
        var queries = QueryTypes.ToDictionary(
            type => type, type => Link($"{path}/{type}", "data", $"The {type} query", Coverage.ContentType));
        var times = catalog[product] is { Earliest: { } first, Latest: { } last }
            ? new EdrTemporalExtent([[first.Time, last.Time]], "http://www.opengis.net/def/uom/ISO-8601/0/Gregorian")
            : null;
        return new EdrCollection(
            product.Id, product.Name, $"{product.NameJa}. {Credit.Text}", [Link(path, "self", product.Name), .. queries.Values],
            new EdrExtent(new EdrSpatialExtent([product.Grid.EdgesOf(product.Grid.Whole)], EdrQuery.Crs84), times),
            [EdrQuery.Crs84], [EdrQuery.Format],
            CoverageParameter.Of(product).ToDictionary(
                each => each.Key, each => each.Value with { Label = product.Name, Description = $"{product.Name} ({product.Unit})" }),
            queries.ToDictionary(query => query.Key, query => new EdrDataQuery(query.Value with { Variables = VariablesOf(query.Key) })));
    }

    private static EdrVariables VariablesOf(string type) => new(
        type, $"The {type} query", type, [EdrQuery.Format], EdrQuery.Format, [new(EdrQuery.Crs84, Crs84Wkt)],
        WithinUnits: type == "radius" ? [.. RadiusQuery.KilometresIn.Keys] : null, HeightUnits: type == "cube" ? [] : null);

    private EdrLink Link(string path, string relation, string title, string type = Json) =>
        new(links.To(request, path), relation, type, title);
}
