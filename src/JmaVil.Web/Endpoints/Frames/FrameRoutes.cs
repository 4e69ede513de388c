using System.Globalization;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Frames;

internal static class FrameRoutes
{
    public static void MapFrames(this IEndpointRouteBuilder product)
    {
        var frames = product.MapGroup("/frames").WithTags("Frames");
        frames.MapRead("", List).Describe("listFrames", "List a product's frames, newest first").NeverCached();
        frames.MapRead("/{time}", GetMetadata).Describe("getFrame", "Get a frame's metadata and GRIB2 header").DrawnFromFrames();
        frames.MapRead("/{time}/grib2", GetMessage).Describe("getGrib2", "Download a frame's original GRIB2 message")
            .ProducesFile("application/octet-stream").DrawnFromFrames();

        var writing = frames.MapGroup("").RequireWriteKey();
        writing.MapDelete("/{time}", Delete).Describe("deleteFrame", "Delete a frame")
            .MayFail(ProblemCode.FrameNotFound, ProblemCode.ArchiveUnavailable);
        writing.MapDelete("", DeleteSpan)
            .Describe("deleteFrames", "Delete the frames of a span",
                "It deletes every frame that listing the same span would give. A request that is cut off can be sent again. " +
                "A parameter that is empty or unknown is refused.")
            .MayFail(ProblemCode.ArchiveUnavailable, ProblemCode.ArchiveDamaged, ProblemCode.DiskFull);
    }

    private static Ok<FramePage> List(
        ProductQuery path, SpanQuery span, LimitQuery page, FrameCatalog catalog, PublicLinks links, HttpRequest request)
    {
        var entries = catalog[path.Product].NewestBetween(span.From ?? DateTime.MinValue, span.To ?? DateTime.MaxValue)
            .Take(page.Limit + 1).ToList();
        var next = entries.Count <= page.Limit ? null : links.To(
            request, $"/v1/{path.Product}/frames",
            (SpanQuery.FromParameter.Name, SpanQuery.FromParameter.Read(request.HttpContext)),
            (SpanQuery.ToParameter.Name, Instant.Stamp(entries[^1].Time)),
            (RequestZone.Tz.Name, RequestZone.Tz.Read(request.HttpContext)),
            (LimitQuery.Parameters[0].Name, page.Limit.ToString(CultureInfo.InvariantCulture)));
        return TypedResults.Ok(new FramePage(
            [.. entries.Take(page.Limit).Select(entry => new FrameSummary(entry.Time, entry.Revision, entry.Max, entry.IsTest))], next));
    }

    private static async Task<Ok<FrameMetadata>> GetMetadata(FrameQuery query, FrameReader frames, CancellationToken cancel)
    {
        using var frame = await frames.OpenAsync<Frame>(query.Entry, cancel);
        return TypedResults.Ok(FrameMetadata.Of(frame.Value));
    }

    private static async Task<BytesResult> GetMessage(FrameQuery query, FrameReader frames, CancellationToken cancel) =>
        new(await frames.ReadMessageAsync(query.Entry, cancel), "application/octet-stream", query.Entry.FileName);

    private static async Task<NoContent> Delete(
        ProductQuery path, ExactTimeQuery exact, FrameCatalog catalog, CancellationToken cancel) =>
        await catalog.DeleteAsync(path.Product, [exact.Time], cancel) > 0
            ? TypedResults.NoContent()
            : throw catalog[path.Product].NotFound($"at exactly {Instant.Format(exact.Time)}", exact.Time);

    private static async Task<Ok<DeletionResult>> DeleteSpan(
        ProductQuery path, DeletionQuery query, FrameCatalog catalog, CancellationToken cancel)
    {
        var frames = catalog[path.Product].Between(query.From, query.To);
        return TypedResults.Ok(new DeletionResult(query.IsDryRun ? frames.Count : await BulkDeletion.RunAsync(catalog, frames, cancel)));
    }

    private sealed record LimitQuery(int Limit) : IQuery<LimitQuery>
    {
        public static Parameter[] Parameters { get; } = [new("limit", 144, "The most frames in a page: 144 by default, up to 10,000.")];

        public static LimitQuery Read(HttpContext context) =>
            new(Parameters[0].Read(context, (name, text) => Numbers.ParseInteger(name, text, 1, 10_000)) ?? 144);
    }

    private sealed record ExactTimeQuery(DateTime Time) : IQuery<ExactTimeQuery>
    {
        public static Parameter[] Parameters { get; } = [new("time", "2005-04-07T23:20:00Z", "The frame's exact time."), RequestZone.Tz];

        public static ExactTimeQuery Read(HttpContext context) =>
            context.Times().ReadRange("time", Parameters[0].Require(context)) is ({ } time, SwathFrom: null)
            && time.Ticks % TimeSpan.TicksPerSecond == 0
                ? new ExactTimeQuery(time)
                : throw ProblemException.InvalidParameter("Deleting takes a frame's exact time, such as 2005-04-07T23:20:00Z.");
    }
}

/// <summary>A page of frames, newest first.</summary>
/// <param name="Frames">The frames of this page.</param>
/// <param name="Next">The URL of the following page, or null on the last.</param>
internal sealed record FramePage(IReadOnlyList<FrameSummary> Frames, string? Next) : Answer;

/// <summary>A frame in a list.</summary>
/// <param name="Time">The end of its period.</param>
/// <param name="Revision">A short hash of its message.</param>
/// <param name="Max">Its highest value; null if every cell is missing.</param>
/// <param name="Test">Whether it is marked as a test product.</param>
internal sealed record FrameSummary(DateTime Time, string Revision, double? Max, bool Test);

/// <summary>What deleting a span did.</summary>
/// <param name="Deleted">How many frames were deleted; in a dry run, how many would be.</param>
internal sealed record DeletionResult(int Deleted);
