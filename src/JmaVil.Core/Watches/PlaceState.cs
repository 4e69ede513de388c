using JmaVil.Core.Grids;

namespace JmaVil.Core.Watches;

/// <summary>What a watch remembers of a place, by its index. One that is clear and seen has none. Lists are in order of index.</summary>
internal readonly record struct PlaceState(int Place, bool IsBlind, Hit? Hit)
{
    private const int HitBit = 1, BlindBit = 2, TimesBit = 4;

    /// <summary>A storm hits many places at the same times, so those are written only where they differ from the hit before.</summary>
    public static byte[] Pack(IEnumerable<PlaceState> states)
    {
        var (packed, last) = (new MemoryStream(), default(HitTimes));
        using var writer = new BinaryWriter(packed);
        foreach (var (place, isBlind, hit) in states)
        {
            var hasTimes = hit is not null && hit.Times != last;
            writer.Write((place << 3) | (isBlind ? BlindBit : 0) | (hit is null ? 0 : HitBit) | (hasTimes ? TimesBit : 0));
            if (hit is not null)
            {
                writer.Write(hit.Max);
                writer.Write((hit.Peak.Row << 16) | hit.Peak.Column);
                last = hit.Times;
            }

            if (hasTimes)
            {
                Array.ForEach([last.Since.Ticks, last.Last.Ticks, last.Below.Ticks, last.CountedTo.Ticks], writer.Write7BitEncodedInt64);
            }
        }

        return packed.ToArray();
    }

    public static List<PlaceState> Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        DateTime Time() => new(reader.Read7BitEncodedInt64(), DateTimeKind.Utc);
        var (states, times) = (new List<PlaceState>(), default(HitTimes));
        while (reader.BaseStream.Position < packed.Length)
        {
            var (head, hit) = (reader.ReadInt32(), default(Hit));
            if ((head & HitBit) != 0)
            {
                var (max, peak) = (reader.ReadDouble(), reader.ReadInt32());
                times = (head & TimesBit) == 0 ? times : new HitTimes(Time(), Time(), new TimeSpan(reader.Read7BitEncodedInt64()), Time());
                hit = new Hit(max, new Cell(peak >> 16, peak & 0xFFFF), times);
            }

            states.Add(new PlaceState(head >> 3, IsBlind: (head & BlindBit) != 0, hit));
        }

        return states;
    }

    /// <summary>The states of those places of a new list that the old list had too.</summary>
    public static IEnumerable<PlaceState> Carry(List<PlaceState> states, WatchedCells from, WatchedCells to)
    {
        var known = states.DistinctBy(state => from.KeyOf(state.Place)).ToDictionary(state => from.KeyOf(state.Place));
        for (var place = 0; known.Count > 0 && place < to.Ids.Count; place++)
        {
            if (known.TryGetValue(to.KeyOf(place), out var state))
            {
                yield return state with { Place = place };
            }
        }
    }
}

/// <summary>A place that was hit and has not cleared: its highest value when it was last hit, and the first cell with that.</summary>
internal sealed record Hit(double Max, Cell Peak, HitTimes Times);

/// <summary>When a place was hit.</summary>
/// <param name="Since">The frame that first hit it.</param>
/// <param name="Last">The last frame that did.</param>
/// <param name="Below">For how long it has been seen below the threshold since.</param>
/// <param name="CountedTo">Where that count ends, so that periods that overlap count once.</param>
internal readonly record struct HitTimes(DateTime Since, DateTime Last, TimeSpan Below, DateTime CountedTo)
{
    public HitTimes SeenBelow(DateTime start, DateTime end) =>
        end <= CountedTo ? this : this with { Below = Below + (end - (start > CountedTo ? start : CountedTo)), CountedTo = end };
}
