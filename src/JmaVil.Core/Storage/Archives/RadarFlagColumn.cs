using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Storage.Archives;

/// <summary>The column <c>frames.radar_flags</c>. It is null for frames from before schema version 4, until it is filled in.</summary>
internal static class RadarFlagColumn
{
    /// <summary>Adding a column with no default rewrites no row, so the upgrade takes no longer in a large archive.</summary>
    public static readonly SchemaStep Step = new(version: 4, "ALTER TABLE frames ADD COLUMN radar_flags bigint");

    /// <summary>Bounds the parameters of one statement.</summary>
    private const int RowsAtOnce = 300;

    /// <summary>Neither database has an unsigned type, so the bits are stored as a signed number.</summary>
    public static long? ValueOf(RadarFlags? flags) => (long?)flags?.Bits;

    public static RadarFlags? Read(Product product, long? value)
    {
        if (!product.HasRadarFlags)
        {
            return RadarFlags.Unknown;
        }

        return value is { } bits ? new RadarFlags((ulong)bits) : null;
    }

    /// <summary>Saves the flags of one product's entries, given oldest first. A frame that has been replaced since is left alone.</summary>
    public static async Task SaveRadarFlagsAsync(this Archive archive, IEnumerable<FrameEntry> entries, CancellationToken cancel)
    {
        foreach (var batch in entries.Chunk(RowsAtOnce))
        {
            var rows = batch.Select((_, index) => $"({Sql.Parameters(first: 3 + (3 * index), count: 3)})");
            var sql = $"""
                WITH found (frame_time, frame_revision, flags) AS (VALUES {string.Join(", ", rows)})
                UPDATE frames SET radar_flags = flags FROM found
                WHERE product = @p0 AND time BETWEEN @p1 AND @p2 AND time = frame_time AND revision = frame_revision
                """;
            object?[] values =
            [
                batch[0].Product.Id, batch[0].Time, batch[^1].Time,
                .. batch.SelectMany(entry => new object?[] { entry.Time, entry.Revision, ValueOf(entry.RadarFlags) }),
            ];
            await archive.GrowAsync(batch.Length * sizeof(long), connection => connection.ExecuteAsync(sql, values), cancel);
        }
    }
}
