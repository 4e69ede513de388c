using JmaVil.Core.Catalog;
using JmaVil.Core.Grids;
using JmaVil.Core.Places;
using JmaVil.Core.Series;
using JmaVil.Web.Products;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>OGC API - Environmental Data Retrieval 1.1 (OGC 19-086r6), over the series, area and extract queries.</summary>
internal static class EdrRoutes
{
    public static void MapEdr(this IEndpointRouteBuilder routes)
    {
        var edr = routes.MapGroup("/edr").WithTags("OGC");
        edr.MapRead("", (PublicLinks links, HttpRequest request) => TypedResults.Ok(new EdrCatalog(links, request).LandingPage()))
            .Describe("getEdrLandingPage", "Get the EDR landing page").NeverCached();
        edr.MapRead("/conformance", () => TypedResults.Ok(EdrConformance.Met))
            .Describe("getEdrConformance", "List the conformance classes that EDR meets").NeverCached();
        edr.MapRead("/collections", (FrameCatalog catalog, PublicLinks links, HttpRequest request) =>
                TypedResults.Ok(new EdrCatalog(links, request).Collections(catalog)))
            .Describe("listEdrCollections", "List the products as EDR collections").NeverCached();
        edr.MapRead("/collections/{product}", (ProductQuery path, FrameCatalog catalog, PublicLinks links, HttpRequest request) =>
                TypedResults.Ok(new EdrCatalog(links, request).Collection(path.Product, catalog)))
            .Describe("getEdrCollection", "Get a product as an EDR collection").NeverCached();

        MapQuery(edr, "Position", "a position", GetPosition);
        MapQuery(edr, "Radius", "a radius", (EdrQuery query, RadiusQuery radius, FrameReader reader, CancellationToken cancel) =>
            GetGrid(query, radius.Circle, reader, cancel));
        MapQuery(edr, "Area", "a polygon", (EdrQuery query, PolygonQuery area, FrameReader reader, CancellationToken cancel) =>
            GetGrid(query, area.Polygons, reader, cancel));
        MapQuery(edr, "Cube", "a box", (EdrQuery query, CubeQuery cube, FrameReader reader, CancellationToken cancel) =>
            GetGrid(query, CellRun.Filling(query.Product.Grid.WindowOver(cube.Box) ?? default), reader, cancel));
    }

    private static void MapQuery(RouteGroupBuilder edr, string name, string what, Delegate handler) =>
        edr.MapRead($"/collections/{{product}}/{name.ToLowerInvariant()}", handler)
            .Describe(
                $"getEdr{name}", $"Get CoverageJSON for {what}", "With no frame for the time, or no cell for the place, the answer is 204.")
            .Produces<Coverage>(contentType: Coverage.ContentType).Produces(StatusCodes.Status204NoContent).NeverCached().Heavy();

    private static async Task<IResult> GetPosition(EdrQuery query, PointQuery point, CellSeries series, CancellationToken cancel)
    {
        if (query.Span is not var (from, to) || query.Product.Grid.CellAt(point.Position) is not { } cell)
        {
            return TypedResults.NoContent();
        }

        var samples = await series.ReadAsync(query.Product, point.Position, from, to, cancel);
        return Answer(
            query, "PointSeries", new Window(cell.Row, cell.Column, 1, 1), samples.ConvertAll(sample => sample.Time),
            samples.Select(sample => sample.Reading.Value));
    }

    private static Task<IResult> GetGrid(EdrQuery query, PlaceList place, FrameReader reader, CancellationToken cancel) =>
        GetGrid(query, place.CoversIn(query.Product.Grid, cancel).Single().Cover.Runs, reader, cancel);

    private static async Task<IResult> GetGrid(EdrQuery query, List<CellRun> cells, FrameReader reader, CancellationToken cancel)
    {
        if (query.Span is not var (from, to) || cells.Count == 0)
        {
            return TypedResults.NoContent();
        }

        var series = await AreaSeries.ReadAsync(reader, query.Product, cells, [.. query.Timeline.Between(from, to)], cancel);
        return Answer(query, "Grid", series.Window, series.Times, series.Values);
    }

    private static IResult Answer(EdrQuery query, string domainType, Window window, List<DateTime> times, IEnumerable<double?> values) =>
        times.Count == 0
            ? TypedResults.NoContent()
            : TypedResults.Json(Coverage.Of(query, domainType, window, times, values), contentType: Coverage.ContentType);
}
