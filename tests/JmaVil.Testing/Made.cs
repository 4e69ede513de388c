using System.Buffers.Binary;
using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Testing;

/// <summary>Messages and wrappers that the tests build for themselves.</summary>
internal static class Made
{
    /// <summary>Tokyo Station, 35.681236 N 139.767125 E, mesh 53394611.</summary>
    public const int TokyoRow = 1478;
    public const int TokyoColumn = 1741;
    public const int Columns = 2560;
    public const string Tokyo = "lat=35.681236&lon=139.767125";

    public static DateTime Time(string iso) => DateTimeOffset.Parse(iso, CultureInfo.InvariantCulture).UtcDateTime;

    /// <summary>A frame of no echo, but for what is painted on it, with the standard VIL table unless another is given.</summary>
    public static byte[] Frame(
        string time, Action<byte[]>? paint = null, Product? product = null, LevelTable? table = null, ulong? flags = null)
    {
        product ??= Product.Vil;
        var levels = new byte[product.Grid.CellCount];
        Array.Fill(levels, Level.NoEcho);
        paint?.Invoke(levels);
        return FrameWriter.Write(product, Time(time), table ?? VilLevels.Table, levels, flags);
    }

    public static byte[] Vil(string time, byte tokyoLevel) =>
        Frame(time, levels => levels[(TokyoRow * Columns) + TokyoColumn] = tokyoLevel);

    public static Frame Decode(byte[] message) => Core.Radar.Frames.Frame.Decode(FrameMessage.Read(message).Entry, message);

    /// <summary>One byte a cell, north row first, however the frame holds them.</summary>
    public static byte[] AllLevels(this Frame frame)
    {
        var levels = new byte[frame.Grid.CellCount];
        for (var row = 0; row < frame.Grid.Rows; row++)
        {
            var target = levels.AsSpan(row * frame.Grid.Columns, frame.Grid.Columns);
            frame.Read(frame.Grid.Whole.RunOf(row), target).CopyTo(target);
        }

        return levels;
    }

    /// <summary>A copy of a frame's message for another time, which is far quicker than packing it again.</summary>
    public static byte[] At(this byte[] message, DateTime time)
    {
        byte[] octets =
            [(byte)(time.Year >> 8), (byte)time.Year, (byte)time.Month, (byte)time.Day, (byte)time.Hour, (byte)time.Minute,
                (byte)time.Second];
        var copy = message.With(16 + 12, octets);
        for (var section = 16; section < copy.Length - 4; section += BinaryPrimitives.ReadInt32BigEndian(copy.AsSpan(section)))
        {
            // Section 4 has the period's end.
            if (copy[section + 4] == 4)
            {
                octets.CopyTo(copy, section + 34);
            }
        }

        return copy;
    }

    /// <summary>Paints a rectangle of the 1 km grid.</summary>
    public static void Paint(this byte[] levels, int row, int column, int rows, int columns, byte level)
    {
        for (var r = row; r < row + rows; r++)
        {
            levels.AsSpan((r * Columns) + column, columns).Fill(level);
        }
    }

    /// <summary>Fills with runs of random levels: mostly short ones, and now and then one of up to the length given.</summary>
    public static byte[] Scatter(this byte[] levels, int seed, int highest = 252, int longestRun = 3000)
    {
        var random = new Random(seed);
        for (var at = 0; at < levels.Length;)
        {
            var length = Math.Min(1 + random.Next(random.Next(20) == 0 ? longestRun : 4), levels.Length - at);
            levels.AsSpan(at, length).Fill((byte)(random.Next(3) == 0 ? random.Next(Math.Min(highest, 1) + 1) : random.Next(highest + 1)));
            at += length;
        }

        return levels;
    }

    public static byte[] Gzip(byte[] content) => Collect(output =>
    {
        using var gzip = new GZipStream(output, CompressionLevel.Fastest);
        gzip.Write(content);
    });

    public static byte[] Tar(params (string Name, byte[] Content)[] members) => Collect(output =>
    {
        using var tar = new TarWriter(output);
        foreach (var (name, content) in members)
        {
            tar.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, name)
            {
                DataStream = new MemoryStream(content),
                ModificationTime = DateTimeOffset.UnixEpoch,
            });
        }
    });

    public static byte[] Zip(params (string Name, byte[] Content)[] members) => Collect(output =>
    {
        using var zip = new ZipArchive(output, ZipArchiveMode.Create);
        foreach (var (name, content) in members)
        {
            var entry = zip.CreateEntry(name);
            entry.LastWriteTime = Time("2020-01-01T00:00Z");
            using var member = entry.Open();
            member.Write(content);
        }
    });

    /// <summary>A copy with other bytes from an offset on.</summary>
    public static byte[] With(this byte[] bytes, int offset, params byte[] others)
    {
        var copy = bytes.ToArray();
        others.CopyTo(copy, offset);
        return copy;
    }

    private static byte[] Collect(Action<Stream> write)
    {
        var output = new MemoryStream();
        write(output);
        return output.ToArray();
    }
}
