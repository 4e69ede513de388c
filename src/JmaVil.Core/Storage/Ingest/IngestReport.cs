using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>What became of each member of an upload.</summary>
internal sealed class IngestReport(bool mayGrow)
{
    private static readonly ProblemCode[] WorstFirst =
    [
        ProblemCode.UploadTooLarge, ProblemCode.InvalidBody, ProblemCode.DamagedMessage, ProblemCode.FutureFrame, ProblemCode.ExpiredFrame,
    ];

    private readonly List<(FrameEntry Entry, IngestOutcome Outcome)> frames = [];
    private readonly List<Refusal> skipped = [];
    private readonly List<Refusal> rejected = [];

    /// <summary>Whether there was a problem in a file that may still be being written. The refusals are then not final.</summary>
    public bool IsProvisional => mayGrow && Problem is not null;

    public IReadOnlyList<(FrameEntry Entry, IngestOutcome Outcome)> Frames => frames;

    public IReadOnlyList<Refusal> Skipped => skipped;

    public IReadOnlyList<Refusal> Rejected => rejected;

    /// <summary>The number of refusals that were left out of the full lists. Only a local file can have that many.</summary>
    public long Unlisted { get; private set; }

    /// <summary>What the sender must be told, if the upload as a whole did not succeed.</summary>
    public ProblemException? Problem
    {
        get
        {
            // A code that is not listed has the index -1, which as an unsigned number comes last.
            var worst = rejected.MinBy(refusal => (uint)Array.IndexOf(WorstFirst, refusal.Code));
            if (worst is null && frames.Count > 0)
            {
                return null;
            }

            worst ??= skipped.FirstOrDefault() ?? new Refusal("upload", ProblemCode.NothingUsable, "It holds no file.", Cause: "empty");
            return new ProblemException(worst.Code, $"{worst.Name}: {worst.Reason}") { Reason = worst.Cause };
        }
    }

    public void Add(FrameEntry entry, IngestOutcome outcome) => frames.Add((entry, outcome));

    public void Add(IngestReport later)
    {
        frames.AddRange(later.frames);
        Append(skipped, later.skipped);
        Append(rejected, later.rejected);
    }

    /// <summary>Records a refused member: as skipped if it is not a served product, and otherwise as rejected.</summary>
    public void Refuse(string name, ProblemException problem, FrameEntry? frame)
    {
        var list = problem.Code == ProblemCode.NothingUsable ? skipped : rejected;
        list.Add(new Refusal(name, problem.Code, problem.Message, problem.Reason, frame));
    }

    private void Append(List<Refusal> list, List<Refusal> more)
    {
        var fitting = Math.Min(more.Count, (2 * IngestLimits.Members) - list.Count);
        list.AddRange(more[..fitting]);
        Unlisted += more.Count - fitting;
    }
}

/// <summary>A member that did not become a frame, and why.</summary>
/// <param name="Name">The path that leads to it, fit to print.</param>
/// <param name="Code">The kind of problem.</param>
/// <param name="Reason">The problem, for a person to read.</param>
/// <param name="Cause">The problem's narrower name, if it has one.</param>
/// <param name="Frame">What it holds, if that is a sound frame.</param>
internal sealed record Refusal(string Name, ProblemCode Code, string Reason, string? Cause = null, FrameEntry? Frame = null);
