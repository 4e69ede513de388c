using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>What a watch remembers of a place. Lists of these are in order of place, and leave out those that are empty.</summary>
/// <param name="Place">The place's index.</param>
/// <param name="IsBlind">Whether all its cells were missing in the last frame.</param>
/// <param name="Hit">Null if it is clear.</param>
/// <param name="Announced">Its recent hits other than that one, which a late frame must not announce again.</param>
internal readonly record struct PlaceState(int Place, bool IsBlind = false, Hit? Hit = null, PastHits? Announced = null)
{
    public bool IsEmpty => !IsBlind && Hit is null && Announced is null;
}

/// <summary>A place that was hit and has not cleared, with its peak in the last frame that hit it.</summary>
internal sealed record Hit(PlacePeak Peak, HitTimes Times);

/// <summary>A place's strongest cell at one time. A value that is missing is NaN.</summary>
/// <param name="Max">The value there; under a rule, that of its first measure.</param>
/// <param name="Cell">The first cell with it, from the north-west.</param>
/// <param name="Values">Under a rule, the value of each of its measures.</param>
internal readonly record struct PlacePeak(double Max, Cell Cell, double[]? Values = null)
{
    public static double? OrNull(double value) => double.IsNaN(value) ? null : value;
}

/// <summary>When a place was hit.</summary>
/// <param name="Since">The frame that first hit it.</param>
/// <param name="Last">The last frame that did.</param>
/// <param name="Below">For how long it has been seen below the threshold since.</param>
/// <param name="CountedTo">Where that count ends, so that periods that overlap count once.</param>
internal readonly record struct HitTimes(DateTime Since, DateTime Last, TimeSpan Below, DateTime CountedTo)
{
    public HitTimes SeenBelow(DateTime start, DateTime end) =>
        end <= CountedTo ? this : this with { Below = Below + (end - (start > CountedTo ? start : CountedTo)), CountedTo = end };

    /// <summary>After a late frame has hit the place at a time, only what was seen since then counts towards clearing.</summary>
    public HitTimes HitAgainAt(DateTime time) => time >= CountedTo
        ? new HitTimes(Since, time, TimeSpan.Zero, time)
        : this with { Last = time, Below = Below < CountedTo - time ? Below : CountedTo - time };
}

/// <summary>A list of spans of frames in which a place was hit, from the first frame to the last of each.</summary>
internal sealed record PastHits(DateTime Since, DateTime Last, PastHits? Others)
{
    public bool Include(DateTime time) => (Since <= time && time <= Last) || Others?.Include(time) == true;

    /// <summary>The list without the spans that ended before a time.</summary>
    public PastHits? From(DateTime time)
    {
        var others = Others?.From(time);
        if (Last < time)
        {
            return others;
        }

        return ReferenceEquals(others, Others) ? this : this with { Others = others };
    }
}
