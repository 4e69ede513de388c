using System.Formats.Tar;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;
using JmaVil.Testing;

namespace JmaVil.Fuzz;

/// <summary>Small sound inputs of each kind, for the fuzzer to start from.</summary>
internal static class Seeds
{
    public static void WriteTo(string folder)
    {
        var frame = Made.Frame(
            "2020-01-01T00:00Z", levels => new byte[200].Scatter(1, highest: 3).CopyTo(levels, 5000), Product.EchoTop,
            new LevelTable(1, [0, 10, 30]));
        var message = GribMessage.Parse(frame);
        var field = message.Fields[0];
        GribField Small(int cells) => GribField.Pack(
            field.Grid with { Rows = 1, Columns = cells }, field.Product, field.Table,
            new byte[cells].Scatter(cells, highest: 3, longestRun: cells / 4));
        var fields = new GribMessage(0, message.Identification, [Small(6000), Small(40)]).Write();

        using var pax = new MemoryStream();
        using (var tar = new TarWriter(pax))
        {
            tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, "束") { DataStream = new MemoryStream(frame) });
        }

        byte[][] seeds =
        [
            frame, fields, [.. "HEPA98 RJTD\r\r\n"u8, .. frame, .. frame], Made.Gzip(frame), Made.Tar((new string('n', 120), frame)),
            pax.ToArray(),
            Made.Zip(("a", frame), ("b.gz", Made.Gzip(fields))), Made.Tar(("a.zip", Made.Zip(("a", frame)))),
            Packed.Bzip2(frame), Packed.Xz(frame), Packed.Xz(frame, "--check=sha256", "--block-size=200"), Packed.Zstd(frame),
            Packed.OldTar(("a.gz", Made.Gzip(frame))), [.. Made.Gzip(frame), .. frame, .. Made.Zip(("a", frame)), .. Packed.Zstd(frame)],
            Made.Gzip([.. Made.Tar(("a", frame)), .. Made.Tar(("b.xz", Packed.Xz(frame)))]),
        ];
        Directory.CreateDirectory(folder);
        foreach (var (index, seed) in seeds.Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"{index}"), seed);
        }
    }
}
