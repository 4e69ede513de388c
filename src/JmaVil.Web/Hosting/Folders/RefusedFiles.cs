using System.Collections.Concurrent;
using System.IO.Hashing;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Hosting.Folders;

/// <summary>
/// Rechecks the content of files that were refused as damaged. A copy may set a file's length first and fill it in later, and Windows and
/// network shares may not update the modification time until the file is closed, or at all.
/// </summary>
internal sealed class RefusedFiles
{
    /// <summary>A file is looked at in the 1st, 2nd, 4th, 8th rescan and so on, up to this one: for 34 hours by default.</summary>
    private const int LastRescan = 4096;

    private readonly ConcurrentDictionary<string, (ulong Hash, int Rescans)> files = new();

    /// <summary>Null if the file cannot be read now.</summary>
    public static async Task<ulong?> HashAsync(string path, CancellationToken cancel)
    {
        try
        {
            await using var file = SourceFiles.Open(path);
            var hash = new XxHash3();
            await hash.AppendAsync(file, cancel);
            return hash.GetCurrentHashAsUInt64();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Add(string path, ulong hash) => files[path] = (hash, Rescans: 0);

    public void Remove(string path) => files.TryRemove(path, out _);

    /// <summary>Counts a rescan, and gives the paths whose content has changed.</summary>
    /// <param name="isAsRead">Whether a path still has the length and time that it had. If not, it is read again anyway.</param>
    /// <param name="cancel">Stops the work.</param>
    public async Task<List<string>> FindChangedAsync(Func<string, bool> isAsRead, CancellationToken cancel)
    {
        var changed = new List<string>();
        foreach (var (path, before) in files)
        {
            var rescans = before.Rescans + 1;
            if (rescans > LastRescan || !isAsRead(path))
            {
                files.TryRemove(KeyValuePair.Create(path, before));
            }
            else if (int.IsPow2(rescans) && await HashAsync(path, cancel) is { } hash && hash != before.Hash)
            {
                Remove(path);
                changed.Add(path);
            }
            else
            {
                files.TryUpdate(path, (before.Hash, rescans), before);
            }
        }

        return changed;
    }
}
