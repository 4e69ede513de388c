using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A watch with all that is stored for it checked and unpacked.</summary>
internal sealed record OpenWatch(WatchRow Row, WatchSettings Settings, WatchedCells Cells, List<PlaceState> States)
{
    private readonly RuleOptions options = Settings.ToOptions();

    public Rule Rule => options.Rule;

    /// <summary>
    /// Whether its notices and hits give each measure's value. Those of one threshold on the frame's value have only max.
    /// </summary>
    public bool ListsValues => !options.IsPlain || options.ThresholdProperty is not null;

    /// <summary>Whether a frame is older than the last that was judged, or replaces it.</summary>
    public bool IsLate(FrameEntry frame) => frame.Time <= Row.Judged;
}
