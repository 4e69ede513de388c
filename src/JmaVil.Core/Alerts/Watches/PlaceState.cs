using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>What a watch remembers of a place. Lists of these are in order of place, and leave out those that are empty.</summary>
/// <param name="Place">The place's index.</param>
/// <param name="Stages">Its state in each stage, without the empty ones at the end. The array is never changed.</param>
/// <param name="IsBlind">Whether all its cells were missing in the last frame.</param>
/// <param name="LastSeen">For a blind place, the last judged frame that saw it, if that is known.</param>
internal readonly record struct PlaceState(int Place, StageState[] Stages, bool IsBlind = false, DateTime? LastSeen = null)
{
    /// <summary>The <see cref="Stage"/> of a place that is clear.</summary>
    public const int Clear = -1;

    public bool IsEmpty => !IsBlind && Stages.Length == 0;

    /// <summary>The index of the last stage that is hit.</summary>
    public int Stage
    {
        get
        {
            var stage = Stages.Length - 1;
            while (stage > Clear && Stages[stage].Hit is null)
            {
                stage--;
            }

            return stage;
        }
    }

    /// <summary>The hit of its <see cref="Stage"/>. Null if it is clear.</summary>
    public Hit? Hit => Stage == Clear ? null : Stages[Stage].Hit;

    public StageState In(int stage) => stage < Stages.Length ? Stages[stage] : default;

    /// <summary>The place with a copy of these states of its stages.</summary>
    public PlaceState With(ReadOnlySpan<StageState> stages)
    {
        while (stages is [.., { IsEmpty: true }])
        {
            stages = stages[..^1];
        }

        return this with { Stages = stages.ToArray() };
    }
}

/// <summary>What a watch remembers of a place in one stage.</summary>
/// <param name="Hit">Null if the stage is clear.</param>
/// <param name="Announced">The stage's other recent hits, which a late frame must not announce again.</param>
internal readonly record struct StageState(Hit? Hit, PastHits? Announced)
{
    public bool IsEmpty => Hit is null && Announced is null;
}

/// <summary>A stage that a place has reached and not cleared.</summary>
/// <param name="Peak">The place's strongest cell in the last frame that hit it.</param>
/// <param name="Times">When it was hit, and how far it is towards clearing.</param>
/// <param name="IsHeld">Whether the last frame would have counted towards clearing, but for time that was not seen.</param>
internal sealed record Hit(PlacePeak Peak, HitTimes Times, bool IsHeld = false);

/// <summary>A place's strongest cell at one time. A value that is missing is NaN.</summary>
/// <param name="Max">The value of the watch's first measure there.</param>
/// <param name="Cell">The first cell with it, from the north-west.</param>
/// <param name="Values">The value of each of the watch's measures. Null for a plain threshold.</param>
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

    /// <summary>Passes over the time up to a frame, so that no later frame whose period overlaps it counts it either.</summary>
    public HitTimes NotCountedUpTo(DateTime time) => time > CountedTo ? this with { CountedTo = time } : this;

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
