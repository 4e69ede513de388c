using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Endpoints.Ingest;

/// <summary>What became of an upload.</summary>
/// <param name="Frames">The frames that are now stored.</param>
/// <param name="Skipped">Members that are no GRIB, or no served product.</param>
/// <param name="Rejected">Members that are damaged, past a limit, or in conflict with a stored frame.</param>
internal sealed record IngestResult(
    IReadOnlyList<IngestedFrame> Frames, IReadOnlyList<RefusedMember> Skipped, IReadOnlyList<RefusedMember> Rejected) : Answer
{
    public static IngestResult Of(IngestReport report) => new(
        [.. report.Frames.Select(
            frame => new IngestedFrame(frame.Entry.Product.Id, frame.Entry.Time, frame.Entry.Revision, frame.Outcome))],
        [.. report.Skipped.Select(RefusedMember.Of)],
        [.. report.Rejected.Select(RefusedMember.Of)]);
}

/// <summary>A frame of an upload, durably stored.</summary>
internal sealed record IngestedFrame(string Product, DateTime Time, string Revision, IngestOutcome Outcome);

/// <summary>A member of an upload that did not become a frame.</summary>
/// <param name="Name">The path that leads to it through the upload's wrappers.</param>
/// <param name="Reason">Why, for a person to read.</param>
/// <param name="Code">The kind of problem, as in an error's code.</param>
/// <param name="Cause">For a skipped member: notGrib, otherProduct, unsupportedFormat or strayBytes.</param>
/// <param name="Product">The product, if the member is a sound frame.</param>
/// <param name="Time">That frame's time.</param>
internal sealed record RefusedMember(string Name, string Reason, string Code, string? Cause, string? Product, DateTime? Time)
{
    public static RefusedMember Of(Refusal refusal) =>
        new(refusal.Name, refusal.Reason, Problem.NameOf(refusal.Code), refusal.Cause, refusal.Frame?.Product.Id, refusal.Frame?.Time);
}

/// <summary>A problem with an upload, with the three lists of a success.</summary>
internal sealed record IngestProblem : Problem
{
    public IngestProblem(ProblemException cause, IngestResult result)
        : base(cause) => (Frames, Skipped, Rejected) = result;

    /// <summary>The frames that were stored all the same.</summary>
    public IReadOnlyList<IngestedFrame> Frames { get; }

    /// <summary>Members that are no GRIB, or no served product.</summary>
    public IReadOnlyList<RefusedMember> Skipped { get; }

    /// <summary>Members that are damaged, past a limit, or in conflict with a stored frame.</summary>
    public IReadOnlyList<RefusedMember> Rejected { get; }
}
