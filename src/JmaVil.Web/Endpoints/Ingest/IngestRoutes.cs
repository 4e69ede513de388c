using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Endpoints.Ingest;

internal static class IngestRoutes
{
    public static void AddIngest(this IServiceCollection services) => services.AddSingleton<Ingester>().AddSingleton<Uploads>();

    public static void MapIngest(this IEndpointRouteBuilder routes) => routes.MapGroup("").RequireWriteKey().MapPost("/ingest", Upload)
        .Describe("ingest", "Upload GRIB2 files",
            "The body is the file as JMA ships it: GRIB2 messages, or tar, zip, gzip, bzip2, xz and zstd around them. It may have any " +
            "content type, or be multipart with many files. Sound members are stored even when others are rejected.")
        .WithTags("Ingest")
        .WithMetadata(new RequestBody("A file of frames. To try it on the demo, download one from `/v1/vil/frames/latest/grib2`."))
        .Produces<IngestResult>(StatusCodes.Status200OK).Produces<IngestResult>(StatusCodes.Status201Created)
        .Produces<IngestProblem>(StatusCodes.Status409Conflict, Problem.ContentType)
        .Produces<IngestProblem>(StatusCodes.Status413PayloadTooLarge, Problem.ContentType)
        .Produces<IngestProblem>(StatusCodes.Status422UnprocessableEntity, Problem.ContentType)
        .MayFail(
            ProblemCode.InvalidBody, ProblemCode.FrameConflict, ProblemCode.UploadTooLarge, ProblemCode.DamagedMessage,
            ProblemCode.FutureFrame, ProblemCode.ExpiredFrame, ProblemCode.NothingUsable, ProblemCode.Overloaded,
            ProblemCode.ArchiveUnavailable, ProblemCode.DiskFull);

    private static async Task<IResult> Upload(ReplaceQuery query, HttpContext context, Uploads uploads)
    {
        var report = await uploads.TakeAsync(context, query.Replace);
        var result = IngestResult.Of(report);
        if (report.Problem is { } problem)
        {
            return new IngestProblem(problem, result);
        }

        var isNew = report.Frames.Any(frame => frame.Outcome == IngestOutcome.Created);
        return TypedResults.Json(result, statusCode: isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private sealed record ReplaceQuery(bool Replace) : IQuery<ReplaceQuery>
    {
        public static Parameter[] Parameters { get; } = [new("replace", false, "Whether other bytes may replace a stored frame.")];

        public static ReplaceQuery Read(HttpContext context) => new(Parameters[0].Read(context, Parameter.ParseFlag) ?? false);
    }
}
