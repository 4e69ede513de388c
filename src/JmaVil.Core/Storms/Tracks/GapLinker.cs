using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Motion;

namespace JmaVil.Core.Storms.Tracks;

/// <summary>
/// Links storms across a frame in which their area is missing, as across an absent frame. Only the storms that the middle frame leaves
/// without a link take part, and of those only the ones near its missing area.
/// </summary>
internal sealed class GapLinker
{
    /// <summary>A storm is hidden where this share of it is missing.</summary>
    public const double HiddenShare = 0.5;

    private readonly FrameStorms first, middle, last;
    private readonly int[] ended, begun;

    public GapLinker(FrameStorms first, Link[] toMiddle, FrameStorms middle, Link[] fromMiddle, FrameStorms last)
    {
        (this.first, this.middle, this.last) = (first, middle, last);
        ended = NearMissingArea(first, linked: toMiddle.Select(link => link.Earlier));
        begun = NearMissingArea(last, linked: fromMiddle.Select(link => link.Later));
    }

    public bool HasBothEnds => ended.Length > 0 && begun.Length > 0;

    /// <summary>The links from the first frame to the last whose storms would have been hidden in the middle one.</summary>
    public Link[] FindLinks(Frame earlier, Frame later, double threshold, CancellationToken cancel)
    {
        var links = StormLinker.Between(
            earlier, [.. ended.Select(index => first.Storms[index])], later, [.. begun.Select(index => last.Storms[index])],
            threshold, cancel);
        return [.. links.Select(link => link with { Earlier = ended[link.Earlier], Later = begun[link.Later] }).Where(WasHidden)];
    }

    private bool WasHidden(Link link)
    {
        var storm = first.Storms[link.Earlier];
        var shift = link.Velocity.ShiftOver(middle.Entry.Time - first.Entry.Time, first.Entry.Product.Grid, storm.Step.Peak.Row);
        return middle.Missing.ShareOf(storm.Runs, shift) >= HiddenShare;
    }

    private int[] NearMissingArea(FrameStorms frame, IEnumerable<int> linked)
    {
        var radiusKm = MotionSearch.RadiusKm((frame.Entry.Time - middle.Entry.Time).Duration());
        var reach = (int)(radiusKm / Velocity.KmPerDegree * frame.Entry.Product.Grid.RowsPerDegree);
        return
        [
            .. Enumerable.Range(0, frame.Storms.Length).Except(linked)
                .Where(index => middle.Missing.ShareOf(CellRun.Filling(Window.Around(frame.Storms[index].Runs).Widen(reach))) > 0),
        ];
    }
}
