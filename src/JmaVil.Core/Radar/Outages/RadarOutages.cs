using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Outages;

/// <summary>The outages of every radar in a run of frames.</summary>
internal sealed class RadarOutages
{
    private readonly List<Outage>[] bySlot = [.. RadarSite.All.Select(_ => new List<Outage>())];

    /// <summary>The number of frames whose flags are known.</summary>
    public int KnownFrames { get; private set; }

    /// <summary>A radar's outages, oldest first.</summary>
    public IReadOnlyList<Outage> this[int slot] => bySlot[slot];

    /// <summary>
    /// Radars seldom go down, so the pass only splits the frames into segments with no gap and no change of status. The work for each
    /// radar is done once for each segment.
    /// </summary>
    /// <param name="frames">Frames whose flags have been read.</param>
    /// <param name="gaps">The gaps of their span, oldest first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RadarOutages Find(FrameRun frames, IReadOnlyList<Gap> gaps)
    {
        var found = new RadarOutages();
        var segment = default(Segment);
        var nextGap = 0;
        foreach (var day in frames.Days)
        {
            foreach (var frame in day.Frames)
            {
                var followsGap = false;
                while (nextGap < gaps.Count && gaps[nextGap].Start < frame.Time)
                {
                    followsGap = true;
                    nextGap++;
                }

                var flags = frame.RadarFlags!.Value.WithoutWeather;
                if (segment.Frames == 0 || followsGap || flags.Bits != segment.Flags.Bits)
                {
                    found.Add(segment);
                    segment = new Segment(flags, frame.Time, Previous: followsGap ? null : segment.End);
                }

                segment.End = frame.Time;
                segment.Frames++;
            }
        }

        found.Add(segment);
        return found;
    }

    private void Add(in Segment segment)
    {
        if (segment.Frames == 0 || !segment.Flags.IsKnown)
        {
            return;
        }

        KnownFrames += segment.Frames;
        for (var slot = 0; slot < bySlot.Length; slot++)
        {
            if (!segment.Flags.IsDown(slot))
            {
                continue;
            }

            var status = segment.Flags.StatusOf(slot);
            if (bySlot[slot] is [.., var last] && last.End == segment.Previous && last.Status == status)
            {
                bySlot[slot][^1] = last with { End = segment.End, Frames = last.Frames + segment.Frames };
            }
            else
            {
                bySlot[slot].Add(new Outage(segment.Start, segment.End, segment.Frames, status));
            }
        }
    }

    /// <summary>Consecutive frames with equal flags. <c>Previous</c> is the time of the frame before them; null after a gap.</summary>
    private record struct Segment(RadarFlags Flags, DateTime Start, DateTime? Previous, DateTime End = default, int Frames = 0);
}

/// <summary>A run of stored frames, with no gap, in which a radar was down with one status.</summary>
/// <param name="Start">The time of the first frame.</param>
/// <param name="End">The time of the last frame.</param>
/// <param name="Frames">The number of frames.</param>
/// <param name="Status">Either noMessage or noOperation.</param>
internal sealed record Outage(DateTime Start, DateTime End, int Frames, RadarStatus Status);
