using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Grib;

namespace JmaVil.Core.Measures.Series;

/// <summary>An area's cells in each of several frames, within its bounding window. Cells outside the area read as missing.</summary>
internal sealed class AreaSeries
{
    public const int MaxValues = 20_000_000;

    private readonly List<(byte[] Levels, LevelTable Table)> frames = [];

    private AreaSeries(List<CellRun> cells)
    {
        var (west, east) = (cells.Min(run => run.FirstColumn), cells.Max(run => run.EndColumn));
        Window = new Window(cells[0].Row, west, cells[^1].Row - cells[0].Row + 1, east - west);
    }

    public Window Window { get; }

    public List<DateTime> Times { get; } = [];

    /// <summary>Frame by frame, and in each from the north-west.</summary>
    public IEnumerable<double?> Values => frames.SelectMany(frame => frame.Levels.Select(level => frame.Table.ValueOf(level)));

    /// <summary>A single frame is cached like any other. Several would push out those that are in use, so they are not.</summary>
    public static async Task<AreaSeries> ReadAsync(
        FrameReader reader, Product product, List<CellRun> cells, IReadOnlyList<FrameEntry> entries, CancellationToken cancel)
    {
        var series = new AreaSeries(cells);
        if (entries.Count > FrameRun.ShortRun || (long)entries.Count * series.Window.CellCount > MaxValues)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"{entries.Count:N0} frames of {series.Window.CellCount:N0} cells are past " +
                $"the limit of {FrameRun.ShortRun:N0} frames and {MaxValues:N0} values. Ask for a smaller area or a shorter interval.");
        }

        foreach (var entry in entries)
        {
            cancel.ThrowIfCancellationRequested();
            using var lease = entries.Count == 1
                ? await reader.OpenAsync(product, new TimeRange(entry.Time), cancel)
                : await reader.OpenInPassingAsync(product, entry.Time, cancel);
            if (lease?.Value is { } frame)
            {
                series.Times.Add(frame.Entry.Time);
                series.frames.Add((series.Cut(frame, cells), frame.Table));
            }
        }

        return series;
    }

    private byte[] Cut(Frame frame, List<CellRun> cells)
    {
        var cut = new byte[Window.CellCount];
        foreach (var run in cells)
        {
            var target = cut.AsSpan(((run.Row - Window.FirstRow) * Window.Columns) + run.FirstColumn - Window.FirstColumn, run.Length);
            frame.Read(run, target).CopyTo(target);
        }

        return cut;
    }
}
