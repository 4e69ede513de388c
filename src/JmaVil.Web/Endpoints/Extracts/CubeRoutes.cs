using JmaVil.Core.Measures.Series;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Rendering.Rasters;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;
using JmaVil.Web.Http.Queries;
using Microsoft.Net.Http.Headers;

namespace JmaVil.Web.Endpoints.Extracts;

internal static class CubeRoutes
{
    private const string NetCdf = "application/x-netcdf";

    public static void MapCube(this IEndpointRouteBuilder extracts) => extracts.MapRead("/cube.nc", GetCube)
        .Describe("getCube", "Get the cells of a box in each frame of a span, as NetCDF",
            $"`to` is the latest frame by default, and `from` a day before `to`. At most {Cube.MaxFrames:N0} frames and " +
            $"{Cube.MaxValues:N0} values. The hours of `rainfall` frames overlap, so sum them only with `every=hour`.")
        .ProducesFile(NetCdf)
        .MayFail(ProblemCode.FrameNotFound, ProblemCode.TablesDisagree, ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable)
        .NeverCached().Heavy();

    private static async Task<FileStreamHttpResult> GetCube(
        ProductQuery path, BoxQuery box, SpanOrTimeQuery span, CubeQuery query, FrameCatalog catalog, History history, HttpContext context)
    {
        var (product, timeline, window) = (path.Product, catalog[path.Product], box.Window);
        var (from, to) = SeriesReader.SpanOf(timeline, span.From, span.To) ?? throw timeline.NotFound("at all", DateTime.MaxValue);
        var steps = Steps.OnTheHour(timeline, from, to);
        IReadOnlyList<FrameEntry> frames = query.IsHourly ? HourSteps.FramesOf(steps).ToList() : timeline.Between(from, to);
        if (frames.Count == 0)
        {
            var asked = $"from {context.Format(from)} to {context.Format(to)}";
            throw timeline.NotFound(query.IsHourly ? $"to make an hour's step of, {asked}" : asked, from);
        }

        CubeSteps content;
        if (query.IsHourly && !product.PeriodsOverlap)
        {
            var hours = HourSteps.HoursOf(steps);
            Cube.RequireAffordable(hours.Count, window);
            await context.ReserveMemoryAsync(PeriodAggregator.MostBytes(window.CellCount));
            content = new HourSteps(history, steps, hours, window, context.RequestAborted);
        }
        else
        {
            Cube.RequireAffordable(frames.Count, window);
            content = StepsOf(frames, window, mayOverlap: product.PeriodsOverlap && !query.IsHourly, context);
        }

        var cube = new Cube(product, content, frames.Any(frame => frame.IsTest));
        context.Response.RegisterForDispose(cube);
        context.Response.Headers[FrameAnswers.CountHeader] = $"{frames.Count}";
        var start = query.IsHourly ? $"hourly-{Instant.Stamp(frames[0].PeriodStart)}" : Instant.Stamp(frames[0].Time);
        var name = $"{product}-{start}-{Instant.Stamp(frames[^1].Time)}.nc";
        var tag = new EntityTagHeaderValue($"\"{Revision.Of([Revision.Of(frames), $"{window}", name, Release.Build])}\"");
        return TypedResults.Stream(
            new RandomAccessStream(cube.Length, cube.ReadAsync), NetCdf, name, entityTag: tag, enableRangeProcessing: true);
    }

    private static FrameSteps StepsOf(IReadOnlyList<FrameEntry> frames, Window window, bool mayOverlap, HttpContext context)
    {
        // The next range will want the same frame, so a range's first is cached. The rest would push out those that are in use.
        var (reader, cancel) = (context.RequestServices.GetRequiredService<FrameReader>(), context.RequestAborted);
        var framesToCache = context.Request.Headers.Range.Count;
        return new FrameSteps(frames, window, mayOverlap, async entry =>
        {
            if (framesToCache == 0)
            {
                return await reader.OpenInPassingAsync(entry.Product, entry.Time, cancel);
            }

            framesToCache--;
            return await reader.OpenAsync(entry.Product, new TimeRange(entry.Time), cancel);
        });
    }
}

/// <summary>Whether a cube has a step for each hour, and not for each frame.</summary>
internal sealed record CubeQuery(bool IsHourly) : IQuery<CubeQuery>
{
    private static readonly Parameter Every = new("every", "",
        "`hour`: a step for each hour. For rain it is the hour's mm, which can be summed, and otherwise the hour's highest value.");

    public static Parameter[] Parameters => [Every];

    public static CubeQuery Read(HttpContext context) => Every.Read(context)?.ToLowerInvariant() switch
    {
        null => new CubeQuery(IsHourly: false),
        "hour" => new CubeQuery(IsHourly: true),
        var text => throw ProblemException.InvalidParameter($"every {UserText.Quote(text)} is not for cubes. Use hour, or leave it out."),
    };
}
