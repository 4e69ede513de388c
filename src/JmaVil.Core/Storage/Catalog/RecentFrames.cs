using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>
/// Keeps the last two frames open, so that a pass over consecutive pairs decodes each frame once. A returned frame stays valid until two
/// others have been requested.
/// </summary>
internal sealed class RecentFrames(FrameReader reader, CancellationToken cancel) : IDisposable
{
    private Lease<Frame>? older, newer;

    /// <summary>Null if the archive no longer has that revision.</summary>
    public async Task<Frame?> OpenAsync(FrameEntry entry)
    {
        if (newer?.Value.Entry.Time != entry.Time)
        {
            (older, newer) = (newer, older);
        }

        if (newer?.Value.Entry.Time != entry.Time)
        {
            newer?.Dispose();
            newer = await reader.OpenInPassingAsync(entry.Product, entry.Time, cancel);
        }

        return newer?.Value.Entry.Revision == entry.Revision ? newer.Value : null;
    }

    public void Dispose()
    {
        older?.Dispose();
        newer?.Dispose();
    }
}
