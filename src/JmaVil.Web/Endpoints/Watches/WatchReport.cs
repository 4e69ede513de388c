using JmaVil.Core.Alerts.Watches;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>A watch's settings, and how it stands.</summary>
/// <param name="Id">Your name for it.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Threshold">The value at which a place is hit. Null if each place has its own.</param>
/// <param name="RadiusKm">The distance around each place that counts as part of it, unless the places were given their own.</param>
/// <param name="ClearMinutes">For how long a place must be seen below the threshold to clear.</param>
/// <param name="StaleMinutes">For how long it goes without a frame before it says so.</param>
/// <param name="Url">Where notices are posted.</param>
/// <param name="Format">What is posted.</param>
/// <param name="Lang">The language of the text.</param>
/// <param name="Places">How many places it has.</param>
/// <param name="Unwatched">How many of them are off the grid or have no position or threshold, and so are never in a notice.</param>
/// <param name="Blind">How many of them had no data in the last frame.</param>
/// <param name="Hit">The places that were hit and have not cleared.</param>
/// <param name="LastFrame">The time of the last frame that it judged.</param>
/// <param name="Stale">Whether frames have stopped coming.</param>
/// <param name="Waiting">How many of its notices are still to be delivered.</param>
/// <param name="LastDelivery">How the last try to post ended. Absent if there was none.</param>
internal sealed record WatchReport(
    string Id, string Product, string Unit, double? Threshold, double? RadiusKm, int ClearMinutes, int StaleMinutes, string? Url,
    NoticeFormat Format, Language Lang, int Places, int Unwatched, int Blind, IReadOnlyList<HitPlace> Hit, DateTime? LastFrame, bool Stale,
    int Waiting, Delivery? LastDelivery = null) : Answer
{
    /// <summary>How old a frame may be when it is stored and still be judged.</summary>
    public required int CatchUpMinutes { get; init; }

    /// <summary>Whether its status, places and log can be read without the write key.</summary>
    public required bool Shared { get; init; }

    /// <summary>Its stages, weakest first, if it has any. The threshold and the unit are then the first one's first condition's.</summary>
    public IReadOnlyList<StageBody>? Stages { get; init; }

    /// <summary>Why its notices may be late: it is behind, failing, or too large to keep its sums in memory. Otherwise absent.</summary>
    public WatchTrouble? Trouble { get; init; }

    /// <summary>What posts are signed with. It is only in the answer to the request that made it.</summary>
    public string? Secret { get; init; }

    /// <summary>The measure that the threshold is on. Absent for the frame's own value, and with a rule.</summary>
    public string? Measure { get; init; }

    /// <summary>The rule, if the watch has one. The threshold and the unit are then its first condition's.</summary>
    public string? Rule { get; init; }

    /// <summary>mean, if the measures are taken of each place's mean by area. Otherwise absent.</summary>
    public string? Over { get; init; }

    /// <summary>The places' column that has their own thresholds, if there is one.</summary>
    public string? ThresholdProperty { get; init; }

    /// <summary>Why nothing is posted, after the receiver has answered 410. Otherwise absent.</summary>
    public string? Stopped { get; init; }

    public static WatchReport Of(OpenWatch open, long waiting, int staleMinutes, WatchTrouble? trouble)
    {
        var (watch, rules, cells, states) = open;
        var settings = rules.Settings;
        var hits = states.Where(state => state.Hit is not null).Select(state => HitPlace.Of(open, state));
        var unwatched = Enumerable.Range(0, cells.Count).Count(place => !open.IsWatched(place));
        return new WatchReport(
            watch.Id, watch.Product, rules.Unit, settings.Threshold, settings.RadiusKm, settings.ClearMinutes, staleMinutes, settings.Url,
            settings.Format, settings.Lang, cells.Count, unwatched, states.Count(state => state.IsBlind), [.. hits], watch.Judged,
            watch.IsStale, (int)waiting, watch.LastDelivery is null ? null : WatchJson.Read<Delivery>(watch.LastDelivery))
        {
            CatchUpMinutes = settings.CatchUpMinutes,
            Shared = settings.Shared,
            Stages = settings.Stages?.Select(stage => new StageBody(stage.Name, stage.Rule, stage.ClearMinutes)).ToList(),
            Trouble = trouble,
            Measure = settings.Measure,
            Rule = settings.Rule,
            Over = settings.OverMean ? "mean" : null,
            ThresholdProperty = settings.ThresholdProperty,
            Stopped = watch.IsGone ? "The receiver answered 410 Gone, so nothing is posted. PUT the watch with a url that works." : null,
        };
    }
}

/// <summary>A place that was hit and has not cleared.</summary>
/// <param name="Id">The named property, else the place's own id, else its index.</param>
/// <param name="Name">What people call it, or else its id.</param>
/// <param name="Since">The frame that first hit it.</param>
/// <param name="Time">The last frame that did. A measure that looks back can hit a place in a frame that did not see it.</param>
/// <param name="Max">Its highest value in that last frame. With a measure or a rule, that of the first measure.</param>
/// <param name="MaxLat">The latitude of the first cell with it, from the north-west.</param>
/// <param name="MaxLon">The longitude of that cell.</param>
internal sealed record HitPlace(string Id, string Name, DateTime Since, DateTime Time, double? Max, double MaxLat, double MaxLon)
{
    /// <summary>With a measure or a rule, each measure's value at that cell and time.</summary>
    public IReadOnlyDictionary<string, double?>? Values { get; init; }

    /// <summary>Where the first threshold is a column, the place's own.</summary>
    public double? Threshold { get; init; }

    /// <summary>In a watch with stages, its stage, which the other members are about.</summary>
    public string? Stage { get; init; }

    /// <summary>True if the last judged frame saw none of its cells. Otherwise absent.</summary>
    public bool? Blind { get; init; }

    /// <summary>For a blind place, the last judged frame that saw it, if that is known.</summary>
    public DateTime? LastSeen { get; init; }

    public static HitPlace Of(OpenWatch watch, PlaceState state)
    {
        var (peak, times, _) = state.Hit!;
        var label = watch.Cells.Labels[state.Place];
        var (lat, lon) = watch.Rules.Product.Grid.CentreOf(peak.Cell);
        var values = watch.Rules.Measures.Zip(peak.Values ?? [peak.Max]);
        return new HitPlace(label.Id, label.Name, times.Since, times.Last, PlacePeak.OrNull(peak.Max), lat, lon)
        {
            Values = watch.Rules.IsPlain ? null : values.ToDictionary(each => each.First.Id, each => PlacePeak.OrNull(each.Second)),
            Threshold = watch.OwnThresholdOf(state.Place),
            Stage = watch.Rules.NameOf(state.Stage),
            Blind = state.IsBlind ? true : null,
            LastSeen = state.LastSeen,
        };
    }
}

/// <summary>Every watch, in order of id.</summary>
internal sealed record WatchList(IReadOnlyList<WatchReport> Watches) : Answer;

/// <summary>A page of notices.</summary>
/// <param name="Notices">Oldest first.</param>
/// <param name="More">Whether others follow. To get them, give the last one's id as after.</param>
internal sealed record NoticeList(IReadOnlyList<Notice> Notices, bool More) : Answer;
