using JmaVil.Core.Places;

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

    /// <summary>For a body that has not been read yet, by its first bytes and its length. Workbooks and KMZ are zips too.</summary>
    public static long ToRead(byte[] start, long length)
    {
        var unpacked = start.AsSpan().StartsWith("PK"u8) ? Math.Min(length * MaxCompressionRatio, PlaceLimits.BodyBytes) : length;
        return (unpacked * BytesPerByte) + (Math.Min(unpacked / ShortestPlaceBytes, PlaceLimits.Places) * BytesPerPlace);
    }
}
