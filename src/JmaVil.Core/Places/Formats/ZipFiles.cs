using System.IO.Compression;
using System.IO.Hashing;

namespace JmaVil.Core.Places.Formats;

/// <summary>Counts what the zips of one body unpack to, and refuses it at the limit.</summary>
internal sealed class UnpackedSizeCounter
{
    private long total;

    public void Add(long bytes)
    {
        if (bytes < 0 || bytes > PlaceLimits.UnpackedBytes - total)
        {
            throw PlaceLimits.Exceeded(
                $"{PlaceLimits.UnpackedBytes >> 20} MB unpacked", "Delete what is not needed, or send less at a time.");
        }

        total += bytes;
    }
}

/// <summary>The files of a zip in memory. Each is counted by the size that it declares, and is never unpacked beyond that.</summary>
internal sealed class ZipFiles : IDisposable
{
    private const string Format = "zip";

    private readonly ZipArchive zip;
    private readonly UnpackedSizeCounter unpacked;

    public ZipFiles(ReadOnlyMemory<byte> body, UnpackedSizeCounter unpacked)
    {
        // The library makes an object for each record of the directory.
        if (body.Span.Count("PK\u0001\u0002"u8) > PlaceLimits.ZipFiles)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.ZipFiles:N0} files in a zip", "Send only those with places.");
        }

        this.unpacked = unpacked;
        zip = FileProblems.Guard(Format, () => new ZipArchive(BodyText.Open(body), ZipArchiveMode.Read, false, BodyText.Cp932));
        var entries = FileProblems.Guard(Format, () => zip.Entries);
        Files = entries.Select(entry => new BundledFile(entry.FullName, entry.Length, entry.Crc32, () => Unpack(entry)))
            .Where(IsContentFile).ToList();
    }

    /// <summary>The files, without folders and without the temporary and metadata files of macOS and Excel.</summary>
    public IReadOnlyList<BundledFile> Files { get; }

    public bool Contains(string path) => Files.Any(file => file.HasPath(path));

    /// <summary>Counts all files, for a library that will unpack them itself.</summary>
    public void CountAll()
    {
        foreach (var file in Files)
        {
            unpacked.Add(file.Length);
        }
    }

    public void Dispose() => zip.Dispose();

    private static bool IsContentFile(BundledFile file) => file.Name is not ("" or ['.', '_', ..] or ['~', '$', ..]);

    private byte[] Unpack(ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
        {
            throw FileProblems.Encrypted(Format);
        }

        unpacked.Add(entry.Length);
        var bytes = new byte[entry.Length];
        return FileProblems.Guard(Format, () =>
        {
            using var content = entry.Open();
            content.ReadExactly(bytes);
            return Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException("a checksum is wrong");
        });
    }
}
