namespace JmaVil.Core.Places.Formats;

/// <summary>
/// Stops the workbook library before it takes too much memory or time. It has no limits of its own, and holds all shared strings and
/// a whole row at once. But it must come here for every few kilobytes, so this is where its allocations can be checked.
/// </summary>
internal sealed class WorkbookStream(ArraySegment<byte> bytes, ListSize size)
    : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
{
    private const long MaxBytesAllocatedPerCall = 400 << 20;
    private const int MaxPasses = 20;

    private long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
    private long bytesRead;

    /// <summary>Call it before each call to the library, on the same thread.</summary>
    public void StartStep() => allocatedBefore = GC.GetAllocatedBytesForCurrentThread();

    // In a derived class, MemoryStream reads into a span through this overload.
    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = base.Read(buffer, offset, count);
        bytesRead += read;
        var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        if (allocated > Math.Min(MaxBytesAllocatedPerCall, size.FreeBytes) || bytesRead > MaxPasses * (Length + 65536))
        {
            throw PlaceLimits.Exceeded(
                "memory and time for a workbook", "Copy the columns that are needed to a new one, or save it as CSV.");
        }

        return read;
    }
}
