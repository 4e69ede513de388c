using System.Data.Common;

namespace JmaVil.Core.Storage.Archives;

/// <summary>
/// The archive's schema, as a list of migration steps. A new archive runs them all, and an older one those that it lacks.
/// </summary>
internal static class Schema
{
    public const int Version = 4;

    /// <summary>In order. The steps of a released version never change.</summary>
    private static readonly SchemaStep[] Steps =
    [
        FrameTables.Frames,
        WatchedFiles.Table,
        FrameTables.Details,
        SummaryTables.Tables,
        WatchTables.Tables,
        WatchTables.Pauses,
        DueFrames.Table,
        SummaryTables.Totals,
        RadarFlagColumn.Step,
        WatchTables.Judging,
        DueFrames.StoredTimes,
        WatchLogRows.Tables,
    ];

    /// <summary>The caller's transaction also sets the version number, so an archive is never left between two versions.</summary>
    public static async Task UpgradeAsync(DbConnection connection, long fromVersion, Func<SchemaStep, string> dialect)
    {
        foreach (var step in Steps.Where(step => step.Version > fromVersion))
        {
            await connection.ExecuteAsync(dialect(step));
        }
    }
}

/// <summary>The statements that one version of the schema adds, for each database.</summary>
internal sealed record SchemaStep(int Version, string Sqlite, string Postgres)
{
    /// <summary>For statements that work in both databases. In SQLite, <c>bigint</c> is an integer and <c>bytea</c> holds blobs.</summary>
    public SchemaStep(int version, string both)
        : this(version, both, both)
    {
    }
}
