using JmaVil.Core.Measures;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Web.Http.Queries;

/// <summary>
/// A request's selection, and the frames that it resolved to. A handler takes one after any argument that reads the body, since a
/// body may carry the time. <see cref="FrameAnswers"/> makes the answer's caching headers from it.
/// </summary>
internal abstract record SelectionQuery(ResolvedSelection Resolved, string? PinnedRevision)
{
    public static readonly Parameter Rev = new("rev", "3f9a61c07be2d845",
        "The frame's revision. With it and the frame's exact time, the answer may be cached for a year.");

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, ProblemCode.UnknownProduct, ProblemCode.FrameNotFound,
        ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    /// <summary>Whether the request can only ever mean this content.</summary>
    public bool IsPinned => PinnedRevision == Resolved.Entry.Revision
        && (Resolved.Selection.Time.At == Resolved.Entry.Time || Resolved.Selection.Time.IsSpan);

    protected static ResolvedSelection Resolve(HttpContext context, Selection selection)
    {
        var resolved = context.RequestServices.GetRequiredService<GridReader>().Resolve(selection);

        // A map asks for many tiles of one selection. Its TileJSON has the warning.
        if (selection.Measure is Total { Duration: null } && !TimeParameters.IsInPath(context)
            && UncutSpan.Nearest(resolved.Span!.Steps) is var (from, to))
        {
            context.Warn(
                "An end of the span cuts through a frame, and a total counts only whole frames. " +
                $"The nearest span that cuts none is from {context.Format(from)} to {context.Format(to)}.");
        }

        return resolved;
    }
}

/// <summary>One stored frame.</summary>
internal sealed record FrameQuery(ResolvedSelection Resolved, string? PinnedRevision)
    : SelectionQuery(Resolved, PinnedRevision), IQuery<FrameQuery>
{
    public static Parameter[] Parameters => [ProductQuery.Id, TimeParameters.Time, Rev, RequestZone.Tz];

    public FrameEntry Entry => Resolved.Entry;

    public static FrameQuery Read(HttpContext context)
    {
        var product = ProductQuery.ProductOf(context);
        var time = context.Times().ReadRange(TimeParameters.Time.Name, TimeParameters.Time.Read(context));
        if (time.IsSpan)
        {
            throw ProblemException.InvalidParameter("time is a span, and this route describes one frame. Give one time.");
        }

        return new FrameQuery(Resolve(context, Selection.Of(product, time)), Rev.Read(context));
    }
}

/// <summary>A frame, or any measure, for a question about places.</summary>
internal sealed record MeasureQuery(ResolvedSelection Resolved, string? PinnedRevision)
    : SelectionQuery(Resolved, PinnedRevision), IQuery<MeasureQuery>
{
    public static Parameter[] Parameters =>
    [
        ProductQuery.Id, TimeParameters.TimeOrSpan, Rev, RequestZone.Tz, TimeAliases.From, TimeAliases.To, TimeAliases.Datetime,
        .. MeasureParameters.All,
    ];

    public static new ProblemCode[] Problems =>
        [.. SelectionQuery.Problems, ProblemCode.QueryTooLarge, ProblemCode.TablesDisagree, ProblemCode.Overloaded];

    public static MeasureQuery Read(HttpContext context) => new(Resolve(context, SelectionOf(context)), Rev.Read(context));

    public static Selection SelectionOf(HttpContext context)
    {
        var product = ProductQuery.ProductOf(context);
        var measure = MeasureParameters.Read(context, product);
        var time = TimeParameters.Read(context, TimeParameters.Time.Read(context), product);
        if (measure is { Duration: null } && !time.IsSpan)
        {
            // Such a measure needs a span. If from and to were ignored, this throws the reason, and not that they are absent.
            SpanQuery.Read(context);
        }

        return Selection.Of(product, time, measure);
    }
}

/// <summary>A frame, or a measure that works everywhere, for a map, an extract or outlines.</summary>
internal sealed record GridQuery(ResolvedSelection Resolved, string? PinnedRevision)
    : SelectionQuery(Resolved, PinnedRevision), IQuery<GridQuery>
{
    public static Parameter[] Parameters => MeasureQuery.Parameters;

    public static new ProblemCode[] Problems => MeasureQuery.Problems;

    public static GridQuery Read(HttpContext context) => Of(context, MeasureQuery.SelectionOf(context));

    public static GridQuery Of(HttpContext context, Selection selection)
    {
        selection.RequireWholeGrid();
        var resolved = Resolve(context, selection);
        (selection.Measure as IGridMeasure)?.RequireFoldable(resolved);
        return new GridQuery(resolved, Rev.Read(context));
    }
}
