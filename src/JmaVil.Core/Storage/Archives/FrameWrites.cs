using System.Data.Common;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Archives;

/// <summary>Decides what becomes of a frame that arrives, given what is stored for its time.</summary>
internal static class FrameWrites
{
    /// <summary>Stores frames in order, in one transaction, and returns once they are durable.</summary>
    public static Task<List<Verdict>> StoreAsync(
        this Archive archive, IReadOnlyList<FrameMessage> frames, Replacing replacing, TimeProvider clock, CancellationToken cancel) =>
        archive.GrowAsync(frames.Sum(frame => (long)frame.Bytes.Length + frame.Index.Length), async connection =>
        {
            var verdicts = new List<Verdict>();
            foreach (var frame in frames)
            {
                verdicts.Add(await StoreAsync(connection, frame, replacing));
                if (verdicts[^1].Outcome is IngestOutcome.Created or IngestOutcome.Replaced)
                {
                    await connection.NoteIfDueAsync(frame.Entry, clock.GetUtcNow().UtcDateTime);
                }
            }

            return verdicts;
        }, cancel);

    private static async Task<Verdict> StoreAsync(DbConnection connection, FrameMessage frame, Replacing replacing)
    {
        var entry = frame.Entry;
        var (stored, id, replaced) = (await connection.QueryAsync(
            row => (EntryRow.Read(row), (long)row["id"], row["replaced"] as string),
            $"SELECT {EntryRow.Columns}, id, replaced FROM frames WHERE product = @p0 AND time = @p1", entry.Product.Id, entry.Time))
            .SingleOrDefault();
        if (stored is null)
        {
            await InsertAsync(connection, frame, replaced: null);
            return new Verdict(IngestOutcome.Created, stored);
        }

        var (sameRevision, sameBytes) = (stored.Revision == entry.Revision, await HasBytesAsync(connection, id, frame));
        if (sameRevision && sameBytes)
        {
            if (stored.NamePart is null && entry.NamePart is not null)
            {
                await connection.ExecuteAsync("UPDATE frames SET name_part = @p1 WHERE id = @p0", id, entry.NamePart);
            }

            return new Verdict(IngestOutcome.Unchanged, stored);
        }

        // If only the revision or only the bytes are the same, the other was damaged in the archive, and this frame mends it.
        var mends = sameRevision || sameBytes;
        var isBackward = replaced?.Contains(entry.Revision, StringComparison.Ordinal) == true
            || (entry.Edition, stored.Edition) is (Edition.Quick, Edition.Regular);
        if (!mends && (replacing == Replacing.Never || (replacing == Replacing.Forward && isBackward)))
        {
            return new Verdict(Outcome: null, stored);
        }

        await connection.ExecuteAsync("DELETE FROM frames WHERE id = @p0", id);
        if (mends)
        {
            await InsertAsync(connection, frame with { Entry = entry with { NamePart = entry.NamePart ?? stored.NamePart } }, replaced);
        }
        else
        {
            var earlier = replaced?.Split(' ') ?? [];
            await InsertAsync(connection, frame, string.Join(' ', earlier.Union([stored.Revision])));
        }

        return new Verdict(IngestOutcome.Replaced, stored);
    }

    private static async Task InsertAsync(DbConnection connection, FrameMessage frame, string? replaced)
    {
        var entry = frame.Entry;
        var id = await connection.NumberAsync(
            $"INSERT INTO frames ({EntryRow.Columns}, replaced) VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7) RETURNING id",
            entry.Product.Id, entry.Time, entry.PeriodStart, entry.Revision, entry.Max, entry.IsTest ? 1L : 0L, entry.NamePart, replaced);
        await connection.ExecuteAsync(
            "INSERT INTO messages (frame_id, row_index, message) VALUES (@p0, @p1, @p2)", id, frame.Index, frame.Bytes);
    }

    private static async Task<bool> HasBytesAsync(DbConnection connection, long id, FrameMessage frame) =>
        1 == await connection.NumberAsync(
            "SELECT count(*) FROM messages WHERE frame_id = @p0 AND row_index = @p1 AND message = @p2", id, frame.Index, frame.Bytes);
}

/// <summary>Whether a frame takes the place of other bytes for its time.</summary>
internal enum Replacing
{
    Never,
    Always,

    /// <summary>Unless it had that place before, or is an earlier edition. So to read the same files again changes nothing.</summary>
    Forward,
}

/// <summary>What became of a frame, and what was stored before it came. With no outcome, that stays and the frame is not stored.</summary>
internal sealed record Verdict(IngestOutcome? Outcome, FrameEntry? Before);
