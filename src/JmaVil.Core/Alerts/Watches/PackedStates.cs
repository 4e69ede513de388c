using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// The stored form of a watch's states: an entry for each place and stage, which starts with their indexes and with flags that say what
/// follows. A storm hits many places at the same times, so times and peaks are written only where they differ from those last written.
/// Format 3 had no stages, and its entries read as those of the first.
/// </summary>
internal static class PackedStates
{
    private const int PlaceShift = 3, PlaceMask = (1 << 20) - 1;
    private const int StageShift = 23, StageMask = 7;

    [Flags]
    private enum Parts
    {
        None = 0,
        IsHit = 1,
        IsBlind = 2,
        NewTimes = 4,
        IsHeld = 1 << 26,
        HasLastSeen = 1 << 27,
        HasAnnounced = 1 << 28,
        NewAnnounced = 1 << 29,
        HasValues = 1 << 30,
        SamePeak = 1 << 31,
    }

    public static byte[] Pack(IEnumerable<PlaceState> states)
    {
        var packed = new MemoryStream();
        using var writer = new BinaryWriter(packed);
        var last = new LastEntry();
        foreach (var state in states)
        {
            for (var stage = 0; stage < Math.Max(state.Stages.Length, 1); stage++)
            {
                if (!state.In(stage).IsEmpty || (stage == 0 && state.IsBlind))
                {
                    WriteEntry(writer, state, stage, last);
                }
            }
        }

        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not the states of so many places and stages on this grid.</exception>
    public static List<PlaceState> Unpack(byte[] packed, int places, int stages, Grid grid)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        var states = new List<PlaceState>();
        var last = new LastEntry();
        var current = new PlaceState(Place: -1, []);
        var currentStages = new StageState[stages];
        var lastStage = 0;
        void FinishPlace()
        {
            if (current.Place >= 0)
            {
                states.Add(current.With(currentStages));
                Array.Clear(currentStages);
            }
        }

        try
        {
            while (reader.BaseStream.Position < packed.Length)
            {
                var head = reader.ReadInt32();
                var parts = (Parts)head;
                var place = (head >> PlaceShift) & PlaceMask;
                var stage = (head >> StageShift) & StageMask;
                Require(place < places && stage < stages && (place > current.Place || (place == current.Place && stage > lastStage)));
                if (place != current.Place)
                {
                    FinishPlace();
                    current = new PlaceState(place, [], Has(parts, Parts.IsBlind), Has(parts, Parts.HasLastSeen) ? ReadTime(reader) : null);
                }

                currentStages[stage] = ReadStage(reader, parts, grid, last);
                lastStage = stage;
            }
        }
        catch (Exception exception) when (exception is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException("The states are truncated, or hold a malformed number.", exception);
        }

        FinishPlace();
        return states;
    }

    private static bool Has(Parts parts, Parts part) => (parts & part) != 0;

    private static Parts If(bool condition, Parts part) => condition ? part : Parts.None;

    private static void WriteEntry(BinaryWriter writer, in PlaceState state, int stage, LastEntry last)
    {
        var (hit, announced) = state.In(stage);
        var parts = If(stage == 0 && state.IsBlind, Parts.IsBlind | If(state.LastSeen is not null, Parts.HasLastSeen))
            | If(announced is not null, Parts.HasAnnounced | If(announced != last.Announced, Parts.NewAnnounced));
        if (hit is not null)
        {
            parts |= Parts.IsHit | If(hit.IsHeld, Parts.IsHeld) | If(hit.Times != last.Times, Parts.NewTimes)
                | If(hit.Peak.Values is not null, Parts.HasValues) | If(stage > 0 && hit.Peak == last.Peak, Parts.SamePeak);
        }

        writer.Write((state.Place << PlaceShift) | (stage << StageShift) | (int)parts);
        if (Has(parts, Parts.HasLastSeen))
        {
            writer.Write7BitEncodedInt64(state.LastSeen!.Value.Ticks);
        }

        if (hit is not null && !Has(parts, Parts.SamePeak))
        {
            last.Peak = hit.Peak;
            Write(writer, hit.Peak);
        }

        if (hit is not null && Has(parts, Parts.NewTimes))
        {
            last.Times = hit.Times;
            writer.Write7BitEncodedInt64(hit.Times.Since.Ticks);
            writer.Write7BitEncodedInt64(hit.Times.Last.Ticks);
            writer.Write7BitEncodedInt64(hit.Times.Below.Ticks);
            writer.Write7BitEncodedInt64(hit.Times.CountedTo.Ticks);
        }

        if (Has(parts, Parts.NewAnnounced))
        {
            last.Announced = announced;
            Write(writer, announced);
        }
    }

    private static StageState ReadStage(BinaryReader reader, Parts parts, Grid grid, LastEntry last)
    {
        if (Has(parts, Parts.IsHit) && !Has(parts, Parts.SamePeak))
        {
            last.Peak = ReadPeak(reader, Has(parts, Parts.HasValues));
            Require(last.Peak.Cell.Row < grid.Rows && last.Peak.Cell.Column < grid.Columns);
        }

        if (Has(parts, Parts.NewTimes))
        {
            last.Times = new HitTimes(ReadTime(reader), ReadTime(reader), new TimeSpan(ReadTime(reader).Ticks), ReadTime(reader));
        }

        if (Has(parts, Parts.NewAnnounced))
        {
            last.Announced = ReadPastHits(reader);
        }

        var hit = Has(parts, Parts.IsHit) ? new Hit(last.Peak, last.Times, Has(parts, Parts.IsHeld)) : null;
        return new StageState(hit, Has(parts, Parts.HasAnnounced) ? last.Announced : null);
    }

    private static void Write(BinaryWriter writer, PlacePeak peak)
    {
        writer.Write(peak.Max);
        writer.Write((peak.Cell.Row << 16) | peak.Cell.Column);
        if (peak.Values is { } values)
        {
            // The first value is the peak's own.
            writer.Write((byte)(values.Length - 1));
            writer.Write(MemoryMarshal.AsBytes(values.AsSpan(1)));
        }
    }

    private static PlacePeak ReadPeak(BinaryReader reader, bool hasValues)
    {
        var max = ReadValue(reader);
        var cell = reader.ReadInt32();
        double[]? values = null;
        if (hasValues)
        {
            values = new double[reader.ReadByte() + 1];
            values[0] = max;
            for (var index = 1; index < values.Length; index++)
            {
                values[index] = ReadValue(reader);
            }
        }

        return new PlacePeak(max, new Cell(cell >>> 16, cell & 0xFFFF), values);
    }

    private static double ReadValue(BinaryReader reader)
    {
        var value = reader.ReadDouble();
        Require(!double.IsInfinity(value));
        return value;
    }

    private static void Write(BinaryWriter writer, PastHits? hits)
    {
        for (; hits is not null; hits = hits.Others)
        {
            writer.Write7BitEncodedInt64(hits.Since.Ticks);
            writer.Write7BitEncodedInt64(hits.Last.Ticks);
            writer.Write(hits.Others is not null);
        }
    }

    private static PastHits ReadPastHits(BinaryReader reader) =>
        new(ReadTime(reader), ReadTime(reader), reader.ReadBoolean() ? ReadPastHits(reader) : null);

    private static DateTime ReadTime(BinaryReader reader)
    {
        var ticks = reader.Read7BitEncodedInt64();
        Require(ticks >= 0 && ticks <= DateTime.MaxValue.Ticks);
        return new DateTime(ticks, DateTimeKind.Utc);
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException("A state has a place, cell, value or time that cannot be.");
        }
    }

    /// <summary>What was last written or read, which the next entry need not repeat.</summary>
    private sealed class LastEntry
    {
        public PlacePeak Peak { get; set; }

        public HitTimes Times { get; set; }

        public PastHits? Announced { get; set; }
    }
}
