using System.IO.Compression;

namespace JmaVil.Core.Ingest;

/// <summary>
/// Watches over the base library while it reads a zip. It would hold a directory of any size in memory,
/// and it reports nonsense by many kinds of exception, which all become <see cref="InvalidDataException"/> here.
/// </summary>
internal static class ZipMembers
{
    /// <summary>The archive, with its directory read.</summary>
    public static ZipArchive List(Stream packed)
    {
        long? bytesLeft = IngestLimits.ListingBytes;
        var metered = new MeteredStream(packed, count =>
        {
            if ((bytesLeft -= count) < 0)
            {
                throw IngestLimits.Past("8 MB for a zip's directory");
            }
        });
        var zip = Guard(() => new ZipArchive(metered, ZipArchiveMode.Read, leaveOpen: true));
        Guard(() => zip.Entries);
        bytesLeft = null;
        return zip;
    }

    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault is OverflowException or ArgumentException or InvalidOperationException or NotSupportedException or IOException)
        {
            throw new InvalidDataException(fault.Message, fault);
        }
    }
}
