using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>Answers the queries for areas: their cells in each frame, within their bounding window. Other cells there are null.</summary>
internal static class EdrGrid
{
    private const int MaxValues = 20_000_000;

    public static async Task<IResult> GetAsync(EdrQuery query, List<CellRun> cells, HttpContext context)
    {
        if (query.Span is not var (from, to) || cells.Count == 0)
        {
            return TypedResults.NoContent();
        }

        var (west, east) = (cells.Min(run => run.FirstColumn), cells.Max(run => run.EndColumn));
        var window = new Window(cells[0].Row, west, cells[^1].Row - cells[0].Row + 1, east - west);
        var frames = query.Timeline.CountBetween(from, to);
        if (frames > FrameRun.ShortRun || (long)frames * window.CellCount > MaxValues)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{frames:N0} frames of {window.CellCount:N0} cells are past " +
                $"the limit of {FrameRun.ShortRun:N0} frames and {MaxValues:N0} values. Ask for a smaller area or a shorter interval.");
        }

        var set = new CellSet(query.Product.Grid, [0, cells.Count], [.. cells]);
        var samples = frames == 1
            ? [await ReadFrameAsync(query.Timeline.Between(from, to)[0], set, context)]
            : await query.ReadCellsAsync(set, from, to, context);
        if (samples.Count == 0)
        {
            return TypedResults.NoContent();
        }

        var values = samples.SelectMany(sample => InWindow(sample, cells, window).Select(level => sample.Table.ValueOf(level)));
        return Coverage.Answer(Coverage.Of(query, window, samples.ConvertAll(sample => sample.Entry.Time), values));
    }

    /// <summary>One frame is opened and cached as it is for any other question, since a client asks for its next area soon.</summary>
    private static async Task<CellSample> ReadFrameAsync(FrameEntry entry, CellSet cells, HttpContext context)
    {
        var reader = context.RequestServices.GetRequiredService<FrameReader>();
        using var frame = await reader.OpenAsync(entry.Product, new TimeRange(entry.Time), context.RequestAborted);
        var levels = new byte[cells.Count];
        cells.Read(frame.Value, levels);
        return new CellSample(frame.Value.Entry, levels, frame.Value.Table);
    }

    private static byte[] InWindow(CellSample sample, List<CellRun> cells, Window window)
    {
        var levels = new byte[window.CellCount];
        var slot = 0;
        foreach (var run in cells)
        {
            var offset = ((run.Row - window.FirstRow) * window.Columns) + run.FirstColumn - window.FirstColumn;
            sample.Levels.Span.Slice(slot, run.Length).CopyTo(levels.AsSpan(offset));
            slot += run.Length;
        }

        return levels;
    }
}
