using JmaVil.Core.Grids;

namespace JmaVil.Core.Watches;

/// <summary>What a watch remembers of a place, by its index. One that is clear and seen has none. Lists are in order of index.</summary>
internal readonly record struct PlaceState(int Place, bool IsBlind, Hit? Hit)
{
    public static byte[] Pack(IEnumerable<PlaceState> states)
    {
        var packed = new MemoryStream();
        using var writer = new BinaryWriter(packed);
        foreach (var (place, isBlind, hit) in states)
        {
            writer.Write7BitEncodedInt((place << 2) | (isBlind ? 2 : 0) | (hit is null ? 0 : 1));
            if (hit is not null)
            {
                writer.Write(hit.Since.Ticks);
                writer.Write(hit.Time.Ticks);
                writer.Write(hit.Max);
                writer.Write((ushort)hit.Peak.Row);
                writer.Write((ushort)hit.Peak.Column);
                writer.Write7BitEncodedInt64(hit.Below.Ticks);
                writer.Write7BitEncodedInt64((hit.CountedTo - hit.Time).Ticks);
            }
        }

        return packed.ToArray();
    }

    public static List<PlaceState> Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        var states = new List<PlaceState>();
        while (reader.BaseStream.Position < packed.Length)
        {
            var head = reader.Read7BitEncodedInt();
            states.Add(new PlaceState(head >> 2, IsBlind: (head & 2) != 0, (head & 1) == 0 ? null : ReadHit(reader)));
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

    private static Hit ReadHit(BinaryReader reader)
    {
        var (since, time) = (new DateTime(reader.ReadInt64(), DateTimeKind.Utc), new DateTime(reader.ReadInt64(), DateTimeKind.Utc));
        return new Hit(
            since, time, reader.ReadDouble(), new Cell(reader.ReadUInt16(), reader.ReadUInt16()),
            TimeSpan.FromTicks(reader.Read7BitEncodedInt64()), time.AddTicks(reader.Read7BitEncodedInt64()));
    }
}

/// <summary>A place that was hit and has not cleared.</summary>
/// <param name="Since">The frame that first hit it.</param>
/// <param name="Time">The last frame that did.</param>
/// <param name="Max">Its highest value in that frame.</param>
/// <param name="Peak">The first cell with that value.</param>
/// <param name="Below">For how long it has been seen below the threshold since.</param>
/// <param name="CountedTo">Where that count ends, so that periods that overlap count once.</param>
internal sealed record Hit(DateTime Since, DateTime Time, double Max, Cell Peak, TimeSpan Below, DateTime CountedTo)
{
    public Hit SeenBelow(DateTime start, DateTime end) =>
        end <= CountedTo ? this : this with { Below = Below + (end - (start > CountedTo ? start : CountedTo)), CountedTo = end };
}
