using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A watch with all that is stored for it checked and unpacked.</summary>
internal sealed record OpenWatch(WatchRow Row, WatchSettings Settings, WatchedCells Cells, List<PlaceState> States)
{
    /// <summary>Null for a plain threshold.</summary>
    public Rule? Rule { get; } = Settings.ToRule();

    /// <summary>Whether a frame is older than the last that was judged, or replaces it.</summary>
    public bool IsLate(FrameEntry frame) => frame.Time <= Row.Judged;
}
