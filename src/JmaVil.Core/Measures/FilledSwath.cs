using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Core.Measures;

/// <summary>A swath with what its cores must have crossed between the frames: <c>between=motion</c>.</summary>
internal sealed record FilledSwath(Highest Plain) : Measure(Plain.Id, Plain.Duration), IGridMeasure, IHasPeakTimes, IEstimate
{
    public Measure Observed => Plain;

    public override SpanRule SpanRule => Plain.SpanRule with
    {
        RevisionTag = "motion",
        NoSpanMessage = "between=motion fills a swath, and there is no span. " +
            "Add from and to, give time as a date or FROM--TO, or add measure=max:3h.",
        RequireWithinLimit = frames => MotionLimits.RequireSpan(frames, "between=motion takes", "Shorten the span, or leave between out."),
    };

    /// <summary>Fills a swath.</summary>
    /// <exception cref="ProblemException">That measure is no swath, or the product has no cores to follow.</exception>
    public static FilledSwath Of(Product product, Measure measure)
    {
        if (!Suits(product))
        {
            var reason = product.IsRain ? "is a whole hour's rain, and so has no gaps to fill" : "is a height, and has no cores to follow";
            throw ProblemException.InvalidParameter($"between=motion fills the gaps between frames, but {product} {reason}. " +
                $"Leave between out, or use one of {string.Join(", ", Product.All.Where(Suits))}.");
        }

        return measure is Highest plain ? new FilledSwath(plain) : throw ProblemException.InvalidParameter(
            $"between=motion estimates the highest value between frames, and cannot estimate {measure}. " +
            "Leave between out, or ask for a swath: measure=max, or such as max:3h.");
    }

    public override Quantity QuantityOf(Product product, TimeSpan? span) =>
        product.Quantity with { Name = $"{product.Name}, estimated between frames" };

    /// <summary>A live map asks again at every new frame. If its last swath is still cached, only the last two frames are read.</summary>
    public async Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel)
    {
        var (frames, timeline) = (resolved.Span!.Frames, resolved.Span.Steps.Timeline);
        using var earlier = part.IsWhole && frames.Count > 2
            ? sources.Cache.Peek<Frame>(SpanRule.RevisionOf(timeline.Between(frames[0].Time, frames[^2].Time)))
            : null;
        if (earlier is null)
        {
            return await FillAsync(resolved, part, sources, cancel);
        }

        var lastPair = resolved.Span with { Frames = timeline.Between(frames[^2].Time, frames[^1].Time) };
        var swath = await FillAsync(resolved with { Span = lastPair }, part, sources, cancel);
        var table = new CommonTable(resolved.Product);
        table.Add(frames[^2].Time, earlier.Value.Table);
        table.Add(frames[^1].Time, swath.Table);
        swath.Levels.Fold(earlier.Value.Levels, default(KeepHighest));
        return new Frame(resolved.Entry, table.Longest, swath.Levels);
    }

    /// <summary>A value that no frame saw is given the time of the first frame after the core had passed.</summary>
    public async Task<PeakTime?[]> FindPeakTimesAsync(
        ResolvedSelection resolved, ValueGrid values, IReadOnlyList<Cell> cells, MeasureSources sources, CancellationToken cancel)
    {
        var swath = (Frame)values;
        var peaks = await Plain.FindPeakTimesAsync(resolved, swath, cells, sources, cancel);
        var sought = cells.Where((cell, index) => peaks[index] is null && swath.LevelAt(cell) != Level.Missing).ToHashSet();
        if (sought.Count == 0)
        {
            return peaks;
        }

        var found = new Dictionary<Cell, PeakTime?>();
        await foreach (var (later, passage) in sources.Passages.ReadAsync(resolved.Span!.Frames, cancel))
        {
            foreach (var cell in passage.CellsThatSet(swath.Levels).Where(sought.Remove))
            {
                found[cell] = new PeakTime(later.Time);
            }

            if (sought.Count == 0)
            {
                break;
            }
        }

        return [.. cells.Select((cell, index) => peaks[index] ?? found.GetValueOrDefault(cell))];
    }

    private static bool Suits(Product product) => product == Product.Vil || (product.IsRain && !product.PeriodsOverlap);

    private async Task<Frame> FillAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel)
    {
        var swath = (Frame)await Plain.FoldAsync(resolved, part, sources, cancel);
        await foreach (var (_, passage) in sources.Passages.ReadAsync(resolved.Span!.Frames, cancel))
        {
            passage.Raise(swath.Levels);
        }

        return swath;
    }
}
