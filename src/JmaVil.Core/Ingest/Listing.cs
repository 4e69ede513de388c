namespace JmaVil.Core.Ingest;

/// <summary>
/// Watches over the base library while it reads a wrapper's table of contents. It would hold any amount of that in memory,
/// and it reports nonsense there by many kinds of exception.
/// </summary>
internal sealed class Listing
{
    private long? bytesLeft;

    public Listing(Stream wrapper, string what) => Stream = new MeteredStream(wrapper, count =>
    {
        if ((bytesLeft -= count) < 0)
        {
            throw IngestLimits.Past($"8 MB for {what}");
        }
    });

    /// <summary>The wrapper, for the library to read.</summary>
    public Stream Stream { get; }

    /// <exception cref="InvalidDataException">The library could make no sense of what it read.</exception>
    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is FormatException or OverflowException or ArgumentException or InvalidOperationException
            or NotSupportedException or IOException)
        {
            throw new InvalidDataException(fault.Message, fault);
        }
    }

    public T Read<T>(Func<T> read)
    {
        bytesLeft = IngestLimits.ListingBytes;
        var listed = Guard(read);
        bytesLeft = null;
        return listed;
    }
}
