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
        MapQuery<Coverage>(edr, "Radius", "a radius", (EdrQuery query, RadiusQuery radius, FrameReader reader, CancellationToken cancel) =>
            GetGrid(query, radius.Circle, reader, cancel));
        MapQuery<Coverage>(edr, "Area", "a polygon", (EdrQuery query, PolygonQuery area, FrameReader reader, CancellationToken cancel) =>
            GetGrid(query, area.Polygons, reader, cancel));
        MapQuery<Coverage>(edr, "Cube", "a box", (EdrQuery query, CubeQuery cube, FrameReader reader, CancellationToken cancel) =>
            GetGrid(query, CellRun.Filling(query.Product.Grid.WindowOver(cube.Box) ?? default), reader, cancel));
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

    private static async Task<IResult> GetPosition(EdrQuery query, PointQuery asked, CellSeries series, CancellationToken cancel)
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

        var coverages = new List<Coverage>();
        foreach (var point in asked.Points)
        {
            var samples = await series.ReadAsync(query.Product, point, from, to, cancel);
            if (samples.Count == 0)
            {
                return TypedResults.NoContent();
            }

            coverages.Add(Coverage.Of(query, point, samples));
        }

        return asked.IsMulti
            ? Coverage.Answer(CoverageCollection.Of(query.Product, "PointSeries", coverages, coverages[0].Test))
            : Coverage.Answer(coverages[0]);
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
        return series.Times is []
            ? TypedResults.NoContent()
            : Coverage.Answer(Coverage.Of(query, series.Window, series.Times, series.Values));
    }
}
