using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Core.Measures;

/// <summary>
/// What a cell's value is over time. Each kind is a row of <see cref="MeasureTable"/> with a file of its own, and every route gets it
/// through a <see cref="Selection"/>.
/// </summary>
/// <param name="Id">As requests write it and answers give it, such as <c>total:24h</c>.</param>
/// <param name="Duration">How far it looks back from a frame; null if it takes the request's span, or one frame.</param>
internal abstract record Measure(string Id, TimeSpan? Duration = null)
{
    /// <summary>False if it is worked out for the cells of places alone, and so makes no map, extract or outline.</summary>
    public virtual bool WorksEverywhere => true;

    /// <summary>Whether its grid has an <see cref="ValueGrid.Observation"/>. If not, the time seen is counted apart.</summary>
    public virtual bool CountsTimeSeen => false;

    /// <summary>Whether its values include some that no frame saw. Every answer then says so.</summary>
    public virtual bool IsEstimate => false;

    /// <summary>How series, episodes and watches take it at each frame; null if it cannot be taken so.</summary>
    public virtual RollingMeasureFactory? Running => null;

    /// <summary>The measure to take for a kind of time.</summary>
    /// <exception cref="ProblemException">It cannot be taken for that kind.</exception>
    public virtual Measure For(TimeRange time)
    {
        if (Duration is not null && time.IsSpan)
        {
            throw ProblemException.InvalidParameter(
                $"measure {Id} looks back from one time, and a span was given. Give one time or none, or ask for a series.");
        }

        if (Duration is null && !time.IsSpan)
        {
            throw NeedsSpan();
        }

        return this;
    }

    public void RequireEverywhere()
    {
        if (!WorksEverywhere)
        {
            throw ProblemException.InvalidParameter($"measure {Id} is taken at places, and makes no map or extract. " +
                "Ask point, points, stats, series or episodes for it, or use total:24h here.");
        }
    }

    /// <summary>The name, unit and colours of its values. By default they are the product's own.</summary>
    /// <param name="product">Whose frames it is taken of.</param>
    /// <param name="span">The length of the span; null if none is known, as for a legend.</param>
    public virtual Quantity QuantityOf(Product product, TimeSpan? span) => product.Quantity;

    /// <summary>Finds its frames in a timeline.</summary>
    /// <exception cref="ProblemException">There are none, or too many.</exception>
    public virtual ResolvedSelection Resolve(Selection selection, Timeline timeline)
    {
        var (from, to) = SpanOf(selection.Time, timeline);
        var frames = timeline.RequireBetween(from, to);
        if (frames.Count > FrameRun.ShortRun)
        {
            frames.RequireWithinLimit();
        }

        var (span, revision) = Describe(frames, StepsOf(timeline, from, to));
        var entry = new FrameEntry(timeline.Product, frames[^1].Time, frames[0].PeriodStart, revision, frames.Days.Max(day => day.Max))
        {
            IsTest = frames.IsTest,
        };
        return new ResolvedSelection(selection, entry, Duration is null ? span : span with { PinnedTime = null });
    }

    /// <summary>
    /// The first and last instants of its span. An open start is that of the first period, and an open end the newest frame.
    /// </summary>
    public (DateTime From, DateTime To) SpanOf(TimeRange time, Timeline timeline)
    {
        if (time is not ({ } to, { } from))
        {
            var last = timeline.Choose(time.At).Time;
            return (new DateTime(Math.Max(last.Ticks - (Duration?.Ticks ?? 0), 0) + 1, DateTimeKind.Utc), last);
        }

        return (
            from == DateTime.MinValue ? timeline.Earliest?.PeriodStart ?? from : from,
            to == DateTime.MaxValue && timeline.Latest?.Time >= from ? timeline.Latest.Time : to);
    }

    /// <summary>The length of the span, for a place where nothing was seen.</summary>
    public virtual double SpanMinutesOf(ResolvedSelection resolved) => (resolved.To - resolved.From).TotalMinutes;

    /// <summary>Works out its values for a part of the grid. The rest of the result is missing, or anything.</summary>
    /// <exception cref="ProblemException">A frame is damaged, or has changed since the selection was made.</exception>
    public abstract Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel);

    /// <summary>About the memory that folding some cells takes, where that grows with them and is not just a grid's.</summary>
    public virtual long BytesToFold(IEnumerable<CellRun> cells) => 0;

    /// <summary>For each cell, when it first had its value; null if the measure's values belong to no one time.</summary>
    public virtual Task<Peak?[]>? FindPeaksAsync(
        ResolvedSelection resolved, ValueGrid values, IReadOnlyList<Cell> cells, MeasureSources sources, CancellationToken cancel) => null;

    /// <summary>For an estimate, the choice of what the same frames saw; otherwise null.</summary>
    public virtual ResolvedSelection? ObservedOf(ResolvedSelection resolved) => null;

    public sealed override string ToString() => Id;

    protected virtual Steps StepsOf(Timeline timeline, DateTime from, DateTime to) => Steps.Of(timeline, from, to);

    /// <summary>The span and the revision of its values. By default they depend on the span's frames, wherever its ends lie.</summary>
    protected virtual (ResolvedSpan Span, string Revision) Describe(FrameRun frames, Steps steps) => (
        new ResolvedSpan(frames, steps, $"{Instant.Stamp(frames[0].Time)}--{Instant.Stamp(frames[^1].Time)}", frames.Count),
        Revision.Of([frames.Revision, Id]));

    protected virtual ProblemException NeedsSpan() => ProblemException.InvalidParameter(
        $"measure {Id} needs a span, and there is none. Add from and to, or give time as a date or FROM--TO.");
}

/// <summary>A measure of a span's steps, such as a sum of rain. Its values depend on where the span's ends lie.</summary>
internal abstract record StepMeasure(string Id, TimeSpan? Duration = null) : Measure(Id, Duration)
{
    /// <summary>The frame stamped with the span's start is no step, so its period is not part of the values' own.</summary>
    public override ResolvedSelection Resolve(Selection selection, Timeline timeline)
    {
        var resolved = base.Resolve(selection, timeline);
        return resolved with { Entry = resolved.Entry with { PeriodStart = resolved.From } };
    }

    protected override (ResolvedSpan Span, string Revision) Describe(FrameRun frames, Steps steps) => (
        new ResolvedSpan(frames, steps, $"{Instant.Stamp(steps.From)}--{Instant.Stamp(steps.To)}", steps.Frames.Count()),
        Revision.Of([steps.Timeline.Product.Id, steps.Candidates.Revision, $"{frames[^1].Time.Ticks}", steps.Key, Id]));
}
