using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Catalog;

/// <summary>
/// Deletes many frames, oldest first, in short transactions. Ingest and notices get the write lock in between, and a deletion that is
/// interrupted leaves a consistent archive.
/// </summary>
internal sealed class BulkDeletion(FrameCatalog catalog, CancellationToken cancel)
{
    private const int BatchFrames = 128;

    private readonly List<FrameEntry> damaged = [];
    private int deleted;

    /// <returns>How many frames were deleted.</returns>
    /// <exception cref="ProblemException">The archive failed. If some frames are too damaged to delete, all others are gone.</exception>
    public static async Task<int> RunAsync(FrameCatalog catalog, FrameRun frames, CancellationToken cancel)
    {
        var deletion = new BulkDeletion(catalog, cancel);
        foreach (var batch in frames.Chunk(BatchFrames))
        {
            await deletion.DeleteAsync(batch);
        }

        if (deletion.damaged is [var first, ..])
        {
            throw new ProblemException(
                ProblemCode.ArchiveDamaged,
                $"{deletion.deleted:N0} frames were deleted. The archive is damaged where {deletion.damaged.Count:N0} more are stored, " +
                $"the first of them {first}, so they could not be. Restore a backup, or move the archive with --export.");
        }

        return deletion.deleted;
    }

    /// <summary>A batch that fails is halved, because a smaller one needs less of a full disk, and damage affects single frames.</summary>
    private async Task DeleteAsync(FrameEntry[] batch)
    {
        try
        {
            deleted += await catalog.DeleteAsync(batch[0].Product, Array.ConvertAll(batch, frame => frame.Time), cancel);
        }
        catch (ProblemException problem) when (batch.Length > 1 && problem.Code is ProblemCode.DiskFull or ProblemCode.ArchiveDamaged)
        {
            await DeleteAsync(batch[..(batch.Length / 2)]);
            await DeleteAsync(batch[(batch.Length / 2)..]);
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
        {
            damaged.Add(batch[0]);
        }
    }
}
