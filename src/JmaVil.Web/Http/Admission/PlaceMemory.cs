using JmaVil.Core.Places;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Web.Http.Admission;

/// <summary>Estimates the memory that a query about places needs.</summary>
internal static class PlaceMemory
{
    /// <summary>The body, a copy of it if it is not plain UTF-8, and the fields that are kept of it, in UTF-16.</summary>
    private const int BytesPerByte = 5;

    /// <summary>A place, its cover, and its part of an answer.</summary>
    private const int BytesPerPlace = 1024;

    private const int ShortestPlaceBytes = 8;

    /// <summary>The highest compression ratio that Deflate can reach.</summary>
    private const int MaxCompressionRatio = 1032;

    /// <summary>What one list may expand to. The rest of the heap is left to the caches, to ingest and to the list's answer.</summary>
    public static long MaxForOneList(MemoryBudget budget) => budget.HeapBytes * 3 / 5;

    /// <summary>For a body that has not been read yet, by its first bytes and its length.</summary>
    public static long ToRead(byte[] start, long length)
    {
        // Workbooks and KMZ are zips too, a form may hold a zip, and the cells of an .xls share their strings.
        var mayExpand = start is [(byte)'P', (byte)'K', ..] or [(byte)'-', (byte)'-', ..] or [0xd0, 0xcf, ..];
        var unpacked = mayExpand ? Math.Min(length * MaxCompressionRatio, PlaceLimits.BodyBytes) : length;
        return (unpacked * BytesPerByte) + (Math.Min(unpacked / ShortestPlaceBytes, PlaceLimits.Places) * BytesPerPlace);
    }
}
