using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A time that some watches are to judge.</summary>
/// <param name="Product">Their product.</param>
/// <param name="Time">The frame's time.</param>
/// <param name="Decoded">The frame. Null in a recheck.</param>
/// <param name="Stored">When it was stored. Null in a recheck.</param>
internal sealed record Occasion(Product Product, DateTime Time, Frame? Decoded = null, DateTime? Stored = null);

/// <summary>What judging a time did to some watches, before it is stored.</summary>
/// <param name="failed">Receives the watches for which the server fails, and why.</param>
internal sealed class Judgement(Dictionary<string, Exception> failed)
{
    public List<WatchChange> Changes { get; } = [];

    /// <summary>The notices in the changes, without their places, which would take much memory.</summary>
    public List<Notice> Notices { get; } = [];

    /// <summary>What was passed over because it is damaged, in words for the operator.</summary>
    public List<string> Damage { get; } = [];

    /// <summary>Whether a watch's places changed after its row was read, so that the time must be judged again.</summary>
    public bool IsOutdated { get; set; }

    public void Add(IEnumerable<WatchEvaluation> evaluations)
    {
        // All changes are packed before any is added, so that a failure leaves nothing half done.
        foreach (var (evaluation, change) in evaluations.Select(each => (each, each.ToChange())).ToList())
        {
            if (change is not null)
            {
                Changes.Add(change);
                Notices.AddRange(evaluation.Notices.Select(notice => notice with { Places = [] }));
            }
        }
    }

    public void Fail(WatchRow watch, Exception exception) => failed[watch.Id] = exception;
}
