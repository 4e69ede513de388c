using System.Buffers;
using System.Text;
using System.Text.Json;
using JmaVil.Core.Catalog;
using JmaVil.Core.Frames;
using JmaVil.Core.Series;
using JmaVil.Web.Frames;
using JmaVil.Web.Places;
using JmaVil.Web.Products;

namespace JmaVil.Web.Series;

internal static class SeriesRoutes
{
    private const string Span = "Up to 366 days. `to` is the latest frame by default, and `from` a day before `to`.";

    public static void MapSeries(this IEndpointRouteBuilder product)
    {
        ProblemCode[] problems = [ProblemCode.QueryTooLarge, ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable];
        var series = product.MapGroup("").WithTags("Points");
        series.MapRead("/series", GetJson).Describe("getSeries", "Get a position's values through time", Span)
            .MayFail(problems).NeverCached().Heavy();
        series.MapRead("/series.csv", GetCsv)
            .Describe("getSeriesCsv", "Get a series as CSV", $"The columns are `time,state,value,level`. {Span}")
            .ProducesFile("text/csv").MayFail(problems).NeverCached().Heavy();
    }

    private static async Task<Ok<PointSeries>> GetJson(
        ProductQuery path, PositionQuery place, SpanOrTimeQuery span, CellSeries series, FrameCatalog catalog, HttpContext context)
    {
        var samples = await series.ReadAsync(path.Product, place.Position, span.From, span.To, context.RequestAborted);
        var isTest = samples is [var first, ..] && catalog[path.Product].Between(first.Time, samples[^1].Time).Any(entry => entry.IsTest);
        return TypedResults.Ok(new PointSeries(
            path.Product.Unit, isTest,
            samples.ConvertAll(each => new Sample(each.Time, each.Reading.State, each.Reading.Value, each.Reading.Level)))
        { Warnings = context.Warnings() });
    }

    private static async Task<SeriesCsv> GetCsv(
        ProductQuery path, PositionQuery place, SpanOrTimeQuery span, CellSeries series, CancellationToken cancel) =>
        new(await series.ReadAsync(path.Product, place.Position, span.From, span.To, cancel));

    private sealed class SeriesCsv(List<(DateTime Time, Reading Reading)> samples) : CsvResult("time,state,value,level", samples.Count)
    {
        protected override void WritePart(int part, IBufferWriter<byte> body)
        {
            var (time, (state, value, level)) = samples[part];
            Encoding.UTF8.GetBytes(
                $"{AnswerZone.Format(time)},{JsonNamingPolicy.CamelCase.ConvertName($"{state}")},{value},{level}\n", body);
        }
    }
}

/// <summary>A sample for each stored frame, oldest first. An absent frame has none.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Test">Whether a frame behind the answer is marked as a test product.</param>
/// <param name="Samples">The samples.</param>
internal sealed record PointSeries(string Unit, bool Test, IReadOnlyList<Sample> Samples) : Answer;

/// <summary>What one frame says at the position.</summary>
internal sealed record Sample(DateTime Time, CellState State, double? Value, int? Level);
