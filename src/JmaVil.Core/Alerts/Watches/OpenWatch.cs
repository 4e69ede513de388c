using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A watch with all that is stored for it checked and unpacked.</summary>
internal sealed record OpenWatch(WatchRow Row, WatchRules Rules, WatchedCells Cells, List<PlaceState> States)
{
    private readonly bool hasColumns = Rules.Columns.Count > 0;

    public WatchSettings Settings => Rules.Settings;

    /// <summary>For each stage, its rule's thresholds at the places.</summary>
    public PlaceThresholds[] Thresholds { get; } =
        [.. Rules.Stages.Select(stage => new PlaceThresholds(stage.Rule, each => Cells.ColumnAt(Rules.Columns.IndexOf(each.Column!))))];

    /// <summary>Whether a time is not after the last that it judged, so that a frame of that time is late.</summary>
    public bool HasJudged(DateTime time) => time <= Row.Judged;

    /// <summary>False for a place that can never be hit, for lack of cells or of thresholds.</summary>
    public bool IsWatched(int place)
    {
        for (var stage = 0; stage < Thresholds.Length; stage++)
        {
            if (CanReach(place, stage))
            {
                return Cells.HasCells(place);
            }
        }

        return false;
    }

    /// <summary>False if each alternative of a stage has a condition for which the place has a blank.</summary>
    public bool CanReach(int place, int stage) => !hasColumns || Thresholds[stage].CanMeet(Rules.Stages[stage].Rule, place);

    /// <summary>Where the first threshold is a column, a place's own number.</summary>
    public double? OwnThresholdOf(int place) => hasColumns ? Thresholds[0].OwnFirstAt(place) : null;

    /// <summary>
    /// The last judged frame that saw a place which is blind now. One that came with the last edit may never have been seen.
    /// </summary>
    public DateTime? LastSeenOf(PlaceState state)
    {
        if (state.IsBlind)
        {
            return state.LastSeen;
        }

        return Row.Judged == Row.JudgedAtEdit && state.IsEmpty ? null : Row.Judged;
    }

    /// <summary>
    /// A warning for each column that has blanks. Under <c>thresholdProperty</c>, a blank has taken the watch's threshold.
    /// </summary>
    public IEnumerable<string> DescribeBlanks() => Rules.HasThresholdProperty
        ? []
        : Rules.Columns.Select((column, index) => Threshold.DescribeBlanks(column, Cells.ColumnAt(index))).OfType<string>();
}
