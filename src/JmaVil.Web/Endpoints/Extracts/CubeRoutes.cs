using JmaVil.Core.Measures.Rolling;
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
        if (query.Measure is { } measure)
        {
            Cube.RequireAffordable(frames.Count, window);
            var cells = CubeSteps.CellsOf(product.Grid, window);
            RollingLimits.RequireCellFrames(cells, measure.Rolling.LookBack, timeline, timeline.Between(from, to));
            await context.ReserveMemoryAsync(RollingLimits.MostBytes(product, cells, [measure.Rolling]));
            content = new MeasureSteps(history, timeline, frames, measure, window, context.RequestAborted);
        }
        else if (query.IsHourly && !product.PeriodsOverlap)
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

        var isTest = frames.Any(frame => frame.IsTest) || query.Measure?.Rolling.IsTestAt(timeline, frames[0].Time) == true;
        var cube = new Cube(product, content, isTest);
        context.Response.RegisterForDispose(cube);
        context.Response.Headers[FrameAnswers.CountHeader] = $"{frames.Count}";
        var name = FileNameOf(frames, query);
        var lookedBackTo = timeline.Between(frames[0].Time - (query.Measure?.Rolling.LookBack ?? TimeSpan.Zero), frames[0].Time);
        var revision = Revision.Of([Revision.Of(frames), lookedBackTo.Revision, $"{window}", name, Release.Build]);
        var tag = new EntityTagHeaderValue($"\"{revision}\"");
        return TypedResults.Stream(
            new RandomAccessStream(cube.Length, cube.ReadAsync), NetCdf, name, entityTag: tag, enableRangeProcessing: true);
    }

    private static string FileNameOf(IReadOnlyList<FrameEntry> frames, CubeQuery query)
    {
        var (first, last) = (frames[0], frames[^1]);
        var name = query switch
        {
            { IsHourly: true } => FileNames.OfSpan($"{first.Product}-hourly", (first.PeriodStart, last.Time)),
            { Measure: { } measure } => FileNames.OfSpan($"{first.Product}-{measure.Id}", (first.Time, last.Time)),
            _ => FileNames.OfSpan($"{first.Product}", (first.Time, last.Time)),
        };
        return $"{name}.nc";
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
