using System.Data.Common;
using JmaVil.Core.Radar.Frames;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// Fills in <c>is_test</c> for frames that schema version 1 stored. That reads every message once, so it uses short transactions, and
/// resumes if the process is killed.
/// </summary>
internal static class TestMarks
{
    private const int BatchFrames = 200;

    /// <summary>Section 1, octet 20, after the 16 octets of section 0.</summary>
    private const int ProductionStatusOffset = 16 + 19;

    /// <summary>A frame with a damaged message stays unmarked until it is uploaded again.</summary>
    public static async Task FillTestMarksAsync(this Archive archive, Action<int> starting)
    {
        var unmarked = await archive.ReadAsync(
            connection => connection.QueryAsync(row => row.GetInt64(0), "SELECT id FROM frames WHERE is_test IS NULL ORDER BY id"),
            CancellationToken.None);
        if (unmarked.Count > BatchFrames)
        {
            starting(unmarked.Count);
        }

        foreach (var batch in unmarked.Chunk(BatchFrames))
        {
            var marks = new List<(long Id, string Revision, bool IsTest)>();
            foreach (var id in batch)
            {
                marks.AddRange(await ReadAsync(archive, id));
            }

            await archive.WriteAsync(async connection =>
            {
                foreach (var (id, revision, isTest) in marks)
                {
                    await connection.ExecuteAsync(
                        "UPDATE frames SET is_test = @p2 WHERE id = @p0 AND revision = @p1", id, revision, isTest ? 1L : 0L);
                }

                return marks;
            }, CancellationToken.None);
        }
    }

    /// <returns>Nothing if the frame is damaged, or another server has marked or deleted it meanwhile.</returns>
    private static async Task<IEnumerable<(long, string, bool)>> ReadAsync(Archive archive, long id)
    {
        const string select = "SELECT revision, message FROM frames JOIN messages ON frame_id = id WHERE id = @p0 AND is_test IS NULL";
        try
        {
            var rows = await archive.ReadAsync(connection => connection.QueryAsync(SoundMessage, select, id), CancellationToken.None);
            return rows.OfType<(string Revision, byte[] Message)>()
                .Select(row => (id, row.Revision, row.Message[ProductionStatusOffset] != 0));
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
        {
            return [];
        }
    }

    private static (string Revision, byte[] Message)? SoundMessage(DbDataReader row) =>
        row[0] is string revision && row[1] is byte[] { Length: > ProductionStatusOffset } message && Revision.Of(message) == revision
            ? (revision, message)
            : null;
}
