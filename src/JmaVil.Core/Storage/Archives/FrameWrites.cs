using System.Data.Common;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Stores a new frame, or decides whether it replaces the one that is stored for its time.</summary>
internal static class FrameWrites
{
    /// <summary>Stores frames in order, in one transaction, and returns once they are durable.</summary>
    public static Task<List<StoreResult>> StoreAsync(
        this Archive archive, IReadOnlyList<FrameMessage> frames, ReplaceMode mode, TimeProvider clock, CancellationToken cancel) =>
        archive.GrowAsync(frames.Sum(frame => (long)frame.Bytes.Length + frame.Index.Length), async connection =>
        {
            var results = new List<StoreResult>();
            var changed = new List<FrameEntry>();
            foreach (var frame in frames)
            {
                results.Add(await StoreAsync(connection, frame, mode));
                if (results[^1].Outcome is IngestOutcome.Created or IngestOutcome.Replaced)
                {
                    changed.Add(frame.Entry);
                }
            }

            await connection.MarkDueAsync(changed, clock.GetUtcNow().UtcDateTime);
            return results;
        }, cancel);

    private static async Task<StoreResult> StoreAsync(DbConnection connection, FrameMessage frame, ReplaceMode mode)
    {
        var entry = frame.Entry;
        var (stored, id, replaced) = (await connection.QueryAsync(
            row => (EntryRow.Read(row), (long)row["id"], row["replaced"] as string),
            $"SELECT {EntryRow.Columns}, id, replaced FROM frames WHERE product = @p0 AND time = @p1", entry.Product.Id, entry.Time))
            .SingleOrDefault();
        if (stored is null)
        {
            await InsertAsync(connection, frame, replaced: null);
            return new StoreResult(IngestOutcome.Created, stored);
        }

        var sameRevision = stored.Revision == entry.Revision;
        var sameBytes = await HasBytesAsync(connection, id, frame);
        if (sameRevision && sameBytes)
        {
            if (stored.NamePart is null && entry.NamePart is not null)
            {
                await connection.ExecuteAsync("UPDATE frames SET name_part = @p1 WHERE id = @p0", id, entry.NamePart);
            }

            return new StoreResult(IngestOutcome.Unchanged, stored);
        }

        // If only the revision or only the bytes match, the other is damaged in the archive, and this frame repairs it.
        var isRepair = sameRevision || sameBytes;
        var isBackward = replaced?.Contains(entry.Revision, StringComparison.Ordinal) == true
            || (entry.Edition, stored.Edition) is (Edition.Quick, Edition.Regular);
        if (!isRepair && (mode == ReplaceMode.Never || (mode == ReplaceMode.Forward && isBackward)))
        {
            return new StoreResult(Outcome: null, stored);
        }

        await connection.ExecuteAsync("DELETE FROM frames WHERE id = @p0", id);
        if (isRepair)
        {
            await InsertAsync(connection, frame with { Entry = entry with { NamePart = entry.NamePart ?? stored.NamePart } }, replaced);
        }
        else
        {
            var earlier = replaced?.Split(' ') ?? [];
            await InsertAsync(connection, frame, string.Join(' ', earlier.Union([stored.Revision])));
        }

        return new StoreResult(IngestOutcome.Replaced, stored);
    }

    private static async Task InsertAsync(DbConnection connection, FrameMessage frame, string? replaced)
    {
        var entry = frame.Entry;
        var id = await connection.NumberAsync(
            $"INSERT INTO frames ({EntryRow.Columns}, replaced) VALUES ({Sql.Parameters(first: 0, count: 9)}) RETURNING id",
            entry.Product.Id, entry.Time, entry.PeriodStart, entry.Revision, entry.Max, entry.IsTest ? 1L : 0L, entry.NamePart,
            RadarFlagColumn.ValueOf(entry.RadarFlags), replaced);
        await connection.ExecuteAsync(
            "INSERT INTO messages (frame_id, row_index, message) VALUES (@p0, @p1, @p2)", id, frame.Index, frame.Bytes);
    }

    private static async Task<bool> HasBytesAsync(DbConnection connection, long id, FrameMessage frame) =>
        1 == await connection.NumberAsync(
            "SELECT count(*) FROM messages WHERE frame_id = @p0 AND row_index = @p1 AND message = @p2", id, frame.Index, frame.Bytes);
}

/// <summary>Whether a frame replaces a different one that is stored for the same time.</summary>
internal enum ReplaceMode
{
    Never,
    Always,

    /// <summary>
    /// Replaces, unless the frame was itself replaced earlier or is an earlier edition. Importing the same files again therefore changes
    /// nothing.
    /// </summary>
    Forward,
}

/// <summary>The result of storing a frame, and the entry that was stored before. A null outcome means that the frame was refused.</summary>
internal sealed record StoreResult(IngestOutcome? Outcome, FrameEntry? Before);
