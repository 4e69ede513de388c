using System.Runtime.InteropServices;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// The stored form of a watch's states. Each starts with its place's index and flags that say what follows. A storm hits many places
/// at the same times, so times are written only where they differ from those last written.
/// </summary>
internal static class PackedStates
{
    private const int IsHit = 1, IsBlind = 2, NewTimes = 4, HasAnnounced = 1 << 28, NewAnnounced = 1 << 29, HasValues = 1 << 30;
    private const int PlaceShift = 3, PlaceMask = (1 << 25) - 1;

    public static byte[] Pack(IEnumerable<PlaceState> states)
    {
        var packed = new MemoryStream();
        using var writer = new BinaryWriter(packed);
        var lastTimes = default(HitTimes);
        PastHits? lastAnnounced = null;
        foreach (var (place, isBlind, hit, announced) in states)
        {
            var hasNewTimes = hit is not null && hit.Times != lastTimes;
            var hasNewAnnounced = announced is not null && announced != lastAnnounced;
            writer.Write((place << PlaceShift) | (isBlind ? IsBlind : 0) | (hit is null ? 0 : IsHit) | (hasNewTimes ? NewTimes : 0)
                | (announced is null ? 0 : HasAnnounced) | (hasNewAnnounced ? NewAnnounced : 0)
                | (hit?.Peak.Values is null ? 0 : HasValues));
            if (hit is not null)
            {
                Write(writer, hit.Peak);
                lastTimes = hit.Times;
            }

            if (hasNewTimes)
            {
                writer.Write7BitEncodedInt64(lastTimes.Since.Ticks);
                writer.Write7BitEncodedInt64(lastTimes.Last.Ticks);
                writer.Write7BitEncodedInt64(lastTimes.Below.Ticks);
                writer.Write7BitEncodedInt64(lastTimes.CountedTo.Ticks);
            }

            if (hasNewAnnounced)
            {
                lastAnnounced = announced;
                Write(writer, announced);
            }
        }

        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not the states of so many places on this grid.</exception>
    public static List<PlaceState> Unpack(byte[] packed, int places, Grid grid)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        var states = new List<PlaceState>();
        var times = default(HitTimes);
        PastHits? announced = null;
        try
        {
            while (reader.BaseStream.Position < packed.Length)
            {
                var head = reader.ReadInt32();
                var place = (head >> PlaceShift) & PlaceMask;
                Require(place < places && (states.Count == 0 || place > states[^1].Place));
                Hit? hit = null;
                if ((head & IsHit) != 0)
                {
                    var peak = ReadPeak(reader, hasValues: (head & HasValues) != 0);
                    Require(peak.Cell.Row < grid.Rows && peak.Cell.Column < grid.Columns);
                    if ((head & NewTimes) != 0)
                    {
                        times = new HitTimes(ReadTime(reader), ReadTime(reader), new TimeSpan(ReadTime(reader).Ticks), ReadTime(reader));
                    }

                    hit = new Hit(peak, times);
                }

                if ((head & NewAnnounced) != 0)
                {
                    announced = ReadPastHits(reader);
                }

                states.Add(new PlaceState(place, (head & IsBlind) != 0, hit, (head & HasAnnounced) != 0 ? announced : null));
            }
        }
        catch (Exception exception) when (exception is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException("The states are cut short, or hold a malformed number.", exception);
        }

        return states;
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
}
