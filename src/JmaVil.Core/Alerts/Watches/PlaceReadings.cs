using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>How a watch's places stand at the time of one frame.</summary>
internal abstract class PlaceReadings(WatchedCells cells, FrameEntry entry)
{
    public FrameEntry Entry => entry;

    protected WatchedCells Cells => cells;

    /// <summary>Whether a place that has cells is hit, and whether the frame saw none of them.</summary>
    public abstract (bool IsHit, bool IsBlind) Judge(int place);

    /// <summary>A place's strongest cell, with what was found there.</summary>
    public abstract PlacePeak PeakOf(int place);

    /// <summary>Whether the frame saw one cell of a place.</summary>
    public abstract bool IsSeen(int place, Cell cell);

    /// <summary>A place as a notice lists it.</summary>
    public virtual NoticePlace Describe(int place)
    {
        var (peak, label) = (PeakOf(place), cells.Labels[place]);
        var (lat, lon) = entry.Product.Grid.CentreOf(peak.Cell);
        return new NoticePlace(label.Id, PlacePeak.OrNull(peak.Max), lat, lon, label.Name);
    }

    public NoticePlace DescribeBlind(int place) =>
        new(cells.Labels[place].Id, Max: null, MaxLat: null, MaxLon: null, cells.Labels[place].Name);
}
