using System.Security.Cryptography;
using System.Text;

namespace JmaVil.Core.Radar.Frames;

/// <summary>A short hash of a message. All that is derived from a frame is keyed by it, so no cache is ever stale.</summary>
internal static class Revision
{
    /// <summary>The revision of what is made from several frames.</summary>
    public static string Of(IEnumerable<FrameEntry> frames) => Of(frames.Select(frame => frame.Revision));

    public static string Of(IEnumerable<string> revisions) => Of(Encoding.ASCII.GetBytes(string.Concat(revisions)));

    public static string Of(ReadOnlySpan<byte> message)
    {
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(message, hash);
        return Convert.ToHexStringLower(hash[..8]);
    }
}
