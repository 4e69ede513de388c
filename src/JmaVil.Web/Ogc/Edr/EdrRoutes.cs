using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Measures.Series;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>OGC API - Environmental Data Retrieval 1.1 (OGC 19-086r6), over the series, area and extract queries.</summary>
internal static class EdrRoutes
{
    private const int MaxPoints = 1000, MaxValues = 1_000_000;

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

        MapQuery<Coverage>(edr, "Position", "a position", GetPosition);
        MapQuery<Coverage>(edr, "Radius", "a radius", (EdrQuery query, RadiusQuery radius, HttpContext context) =>
            GetGrid(query, radius.Circle, context));
        MapQuery<Coverage>(edr, "Area", "a polygon", (EdrQuery query, PolygonQuery area, HttpContext context) =>
            GetGrid(query, area.Polygons, context));
        MapQuery<Coverage>(edr, "Cube", "a box", (EdrQuery query, CubeQuery cube, HttpContext context) =>
            EdrGrid.GetAsync(query, CellRun.Filling(query.Product.Grid.WindowOver(cube.Box) ?? default), context));
        MapQuery<PathCoverage>(edr, "Trajectory", "the cells along a line", Trajectories.GetAsync);
    }

    private static void MapQuery<TAnswer>(RouteGroupBuilder edr, string name, string what, Delegate handler)
    {
        var path = $"/collections/{{product}}/{name.ToLowerInvariant()}";
        edr.MapRead(path, handler)
            .Describe($"getEdr{name}", $"Get CoverageJSON for {what}",
                "With no frame for the time, or no cell for the place, the answer is 204. POST takes the parameters as a JSON object.")
            .Produces<TAnswer>(contentType: Coverage.ContentType).Produces(StatusCodes.Status204NoContent).NeverCached().Heavy();
        edr.MapPost(path, handler).ReadsQuery().Around(_ => EdrBody.JoinQueryAsync).ExcludeFromDescription()
            .Produces<TAnswer>(contentType: Coverage.ContentType).NeverCached().Heavy();
    }

    private static async Task<IResult> GetPosition(EdrQuery query, PointQuery asked, HttpContext context)
    {
        if (query.Span is not var (from, to) || asked.Points.TrueForAll(point => query.Product.Grid.CellAt(point) is null))
        {
            return TypedResults.NoContent();
        }

        var count = (long)asked.Points.Count;
        if (asked.IsMulti && (count > MaxPoints || count * query.Timeline.CountBetween(from, to) > MaxValues))
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"A MULTIPOINT takes at most {MaxPoints:N0} points and {MaxValues:N0} values. Ask for fewer points or a shorter interval.");
        }

        SeriesLimits.RequireByFrame(from, to);
        var cells = CellSet.Of(query.Product.Grid, asked.Points.ConvertAll(query.Product.Grid.CellAt));
        var samples = await query.ReadCellsAsync(cells, from, to, context);
        if (samples.Count == 0)
        {
            return TypedResults.NoContent();
        }

        var times = samples.ConvertAll(sample => sample.Entry.Time);
        var coverages = asked.Points
            .Select((point, place) => Coverage.Of(query, point, times, samples.Select(sample => sample.ValueOf(cells, place)))).ToList();
        return asked.IsMulti
            ? Coverage.Answer(CoverageCollection.Of(query.Product, "PointSeries", coverages, coverages[0].Test))
            : Coverage.Answer(coverages[0]);
    }

    private static Task<IResult> GetGrid(EdrQuery query, PlaceList place, HttpContext context) =>
        EdrGrid.GetAsync(query, place.CoversIn(query.Product.Grid, context.RequestAborted).Single().Cover.Runs, context);
}
