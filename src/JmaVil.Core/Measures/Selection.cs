using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>
/// What a question is asked of: a product, a time and a measure. Every route and service makes one, and it has no HTTP in it.
/// </summary>
internal sealed record Selection(Product Product, TimeRange Time, Measure Measure)
{
    /// <summary>With no measure or a bare <c>max</c>, a span gives its highest values, and any other time the frame's own.</summary>
    /// <exception cref="ProblemException">The measure cannot be taken for that kind of time.</exception>
    public static Selection Of(Product product, TimeRange time, Measure? measure = null)
    {
        if (measure is null or Highest { Duration: null })
        {
            return new Selection(product, time, time.IsSpan ? Highest.OfSpan : FrameValue.Instance);
        }

        if (measure is not FrameValue)
        {
            measure.SpanRule.RequireSuitable(time);
        }
        else if (time.IsSpan)
        {
            throw ProblemException.InvalidParameter(
                "measure value is one frame's, and a span was given. Give one time, or another measure.");
        }

        return new Selection(product, time, measure);
    }

    /// <exception cref="ProblemException">There is no frame for it, or there are too many.</exception>
    public ResolvedSelection ResolveIn(Timeline timeline) =>
        Measure is FrameValue ? new ResolvedSelection(this, timeline.Choose(Time.At)) : Measure.SpanRule.Resolve(this, timeline);

    /// <summary>Refuses a measure that is worked out for the cells of places alone.</summary>
    public void RequireWholeGrid()
    {
        if (Measure is not (IGridMeasure or FrameValue))
        {
            throw ProblemException.InvalidParameter($"measure {Measure} is taken at places, and makes no map or extract. " +
                (Measure is Peak
                    ? "Ask point, points, stats or series for it, or use peak:total:24h here."
                    : "Ask point, points, stats, series or episodes for it, or use total:24h here."));
        }
    }
}

/// <summary>A selection, resolved to the frames that the catalog had at one moment. No frame has been opened to make it.</summary>
/// <param name="Selection">What was asked for.</param>
/// <param name="Entry">Describes the grid of values. Its revision changes whenever they might.</param>
/// <param name="Span">Null for one frame.</param>
internal sealed record ResolvedSelection(Selection Selection, FrameEntry Entry, ResolvedSpan? Span = null)
{
    public Product Product => Selection.Product;

    public Measure Measure => Selection.Measure;

    /// <summary>Whether it stands for a time with no frame: see <see cref="AbsentGrid"/>.</summary>
    public bool IsAbsent => Span?.Frames.Count == 0;

    /// <summary>The start of the span. One frame's span is its period.</summary>
    public DateTime From => Span?.Steps.From ?? Entry.PeriodStart;

    public DateTime To => Span?.Steps.To ?? Entry.Time;

    /// <summary>The length of the span. Where that differs from cell to cell, it is the length where nothing was seen.</summary>
    public double SpanMinutes => Span is not null && Measure is IRollingMeasure measure and not (IGridMeasure or FrameValue)
        ? measure.Rolling.ShortestSpan.TotalMinutes
        : Span?.ObservedSteps.SpanMinutes ?? (To - From).TotalMinutes;

    /// <summary>The part of the span for which no frame is stored. It takes a pass over the span's frames.</summary>
    public double CountAbsentMinutes() => Span?.ObservedSteps is { } steps ? steps.SpanMinutes - steps.CountFrameMinutes() : 0;

    public Quantity Quantity { get; } = Selection.Measure.QuantityOf(Selection.Product, Span?.Steps.To - Span?.Steps.From);

    /// <summary>As answers give it: true if the values are an estimate, and otherwise null, so that it is left out.</summary>
    public bool? Estimated => Measure.IsEstimate ? true : null;

    /// <summary>For an estimate, the selection of what the same frames saw; otherwise null.</summary>
    public ResolvedSelection? Observed => !IsAbsent && Measure is IEstimate { Observed: var measure }
        ? measure.SpanRule.Resolve(Selection with { Measure = measure }, Span!.Steps.Timeline)
        : null;

    /// <summary>A <c>time</c> that chooses the same frames again, with nothing in it that a URL must escape.</summary>
    public string PinnedTime => Span?.PinnedTime ?? Instant.Stamp(Entry.Time);

    /// <summary>The name of a file of these values, without its extension: the product, the measure and the span.</summary>
    public string FileName => Span is null
        ? $"{Product}-{Instant.Stamp(Entry.Time)}"
        : $"{Product}-{Measure.Id.Replace(':', '-')}-{Instant.Stamp(From)}-{Instant.Stamp(To)}{(Measure.IsEstimate ? "-estimated" : "")}";
}

/// <summary>The span that a measure is taken over.</summary>
/// <param name="Frames">All its frames, the one stamped with its start too.</param>
/// <param name="Steps">Its ends, and the frames that tile it.</param>
/// <param name="PinnedTime">See <see cref="ResolvedSelection.PinnedTime"/>; null if that is the last frame's time.</param>
/// <param name="FrameCount">How many frames the values come from.</param>
internal sealed record ResolvedSpan(FrameRun Frames, Steps Steps, string? PinnedTime, int FrameCount)
{
    /// <summary>The steps in which the time seen is counted. Those of a peak reach back before the span.</summary>
    public Steps ObservedSteps { get; init; } = Steps;
}
