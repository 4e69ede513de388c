using System.Buffers;
using System.Text;
using System.Text.Json;
using JmaVil.Core.Frames;
using JmaVil.Core.Series;
using JmaVil.Core.Times;
using JmaVil.Web.Frames;
using JmaVil.Web.Points;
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
        ProductQuery path, PlaceQuery place, SpanQuery span, CellSeries series, CancellationToken cancel)
    {
        var samples = await series.ReadAsync(path.Product, place.Position, span.From, span.To, cancel);
        return TypedResults.Ok(new PointSeries(
            path.Product.Unit,
            samples.ConvertAll(each => new Sample(each.Time, each.Reading.State, each.Reading.Value, each.Reading.Level))));
    }

    private static async Task<SeriesCsv> GetCsv(
        ProductQuery path, PlaceQuery place, SpanQuery span, CellSeries series, CancellationToken cancel) =>
        new(await series.ReadAsync(path.Product, place.Position, span.From, span.To, cancel));

    private sealed class SeriesCsv(List<(DateTime Time, Reading Reading)> samples) : CsvResult("time,state,value,level", samples.Count)
    {
        protected override void WritePart(int part, IBufferWriter<byte> body)
        {
            var (time, (state, value, level)) = samples[part];
            Encoding.UTF8.GetBytes($"{Instant.Format(time)},{JsonNamingPolicy.CamelCase.ConvertName($"{state}")},{value},{level}\n", body);
        }
    }
}

/// <summary>A sample for each stored frame, oldest first. An absent frame has none.</summary>
internal sealed record PointSeries(string Unit, IReadOnlyList<Sample> Samples);

/// <summary>What one frame says at the position.</summary>
internal sealed record Sample(DateTime Time, CellState State, double? Value, int? Level);
