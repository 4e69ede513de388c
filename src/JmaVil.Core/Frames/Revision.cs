using System.Security.Cryptography;

namespace JmaVil.Core.Frames;

/// <summary>A short hash of a message. All that is derived from a frame is keyed by it, so no cache is ever stale.</summary>
internal static class Revision
{
    public static string Of(ReadOnlySpan<byte> message)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(message, hash);
        return Convert.ToHexStringLower(hash[..8]);
    }
}
