using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>
/// Holds the two frames that were last asked for, so that a walk through a span by pairs decodes each frame once. A frame that it
/// gives stays open until two others have been asked for.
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
