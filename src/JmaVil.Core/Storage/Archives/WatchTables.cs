using System.Data.Common;
using System.Text.Json.Serialization;

namespace JmaVil.Core.Storage.Archives;

/// <summary>The tables of watches, and how they are read. Alerts/Watches interprets their JSON and blobs.</summary>
internal static class WatchTables
{
    public const string Columns =
        "id, revision, product, settings, places, fed, judged, is_stale, last_notice, last_delivery, state, stale_minutes, is_gone";

    // The places have a table of their own because they are large, and SQLite rewrites a whole row when one column changes.
    public static readonly SchemaStep Tables = new(version: 2, """
        CREATE TABLE watches (
            id text PRIMARY KEY, revision bigint NOT NULL, product text NOT NULL, settings text NOT NULL, places text, fed bigint NOT NULL,
            judged bigint, is_stale bigint NOT NULL, last_notice bigint NOT NULL, last_delivery text, state bytea NOT NULL);
        CREATE TABLE watch_places (
            watch_id text PRIMARY KEY REFERENCES watches ON DELETE CASCADE, options text NOT NULL, cells bytea NOT NULL,
            body bytea NOT NULL);
        CREATE TABLE due_frames (product text NOT NULL, time bigint NOT NULL, PRIMARY KEY (product, time));
        CREATE TABLE notices (
            watch_id text NOT NULL REFERENCES watches ON DELETE CASCADE, number bigint NOT NULL, made bigint NOT NULL, body bytea NOT NULL,
            PRIMARY KEY (watch_id, number));
        CREATE INDEX notices_by_age ON notices (made);
        CREATE TABLE outbox (
            watch_id text NOT NULL, number bigint NOT NULL, made bigint NOT NULL, tries bigint NOT NULL, next_try bigint NOT NULL,
            held_until bigint NOT NULL, PRIMARY KEY (watch_id, number),
            FOREIGN KEY (watch_id, number) REFERENCES notices ON DELETE CASCADE);
        """);

    // A null stale_minutes stands for the server's default. A receiver sets is_gone with a 410, not_before with Retry-After, and
    // most_places with a 413.
    public static readonly SchemaStep Pauses = new(version: 3, """
        ALTER TABLE watches ADD COLUMN stale_minutes bigint;
        ALTER TABLE watches ADD COLUMN is_gone bigint NOT NULL DEFAULT 0;
        ALTER TABLE outbox ADD COLUMN not_before bigint NOT NULL DEFAULT 0;
        ALTER TABLE outbox ADD COLUMN most_places bigint;
        """);

    // The exact look-back of an upgraded watch is not known to SQL, so one on a measure or a rule gets the longest: 30 days.
    private const string JudgingColumns = """
        ALTER TABLE watches ADD COLUMN catch_up_minutes bigint NOT NULL DEFAULT 60;
        ALTER TABLE watches ADD COLUMN look_back_minutes bigint NOT NULL DEFAULT 0;
        ALTER TABLE watches ADD COLUMN created bigint NOT NULL DEFAULT 0;
        ALTER TABLE watches ADD COLUMN judged_at_edit bigint;
        ALTER TABLE watches ADD COLUMN rechecks bigint NOT NULL DEFAULT 0;
        UPDATE watches SET look_back_minutes = 43200 WHERE settings LIKE '%"rule":"%' OR settings LIKE '%"measure":"%';
        """;

    public static readonly SchemaStep Judging = new(
        Version: 4,
        Sqlite: $"{JudgingColumns} UPDATE watches SET judged_at_edit = judged, created = CAST(strftime('%s', 'now') AS integer);",
        Postgres: $"{JudgingColumns} UPDATE watches SET judged_at_edit = judged, created = CAST(extract(epoch FROM now()) AS bigint);");

    public static Task<List<WatchRow>> ListWatchesAsync(this Archive archive, CancellationToken cancel) =>
        archive.ReadAsync(connection => connection.WatchesAsync("1 = 1"), cancel);

    /// <summary>The watches that have gone their stale time without a frame, and have not said so yet.</summary>
    public static Task<List<WatchRow>> ListStaleAsync(
        this Archive archive, DateTime now, IEnumerable<(string Product, int Minutes)> defaults, CancellationToken cancel)
    {
        var values = defaults.SelectMany(each => new object[] { each.Product, (long)each.Minutes }).ToArray();
        var cases = string.Concat(Enumerable.Range(0, values.Length / 2).Select(n => $"WHEN @p{(2 * n) + 1} THEN @p{(2 * n) + 2} "));
        var condition = $"is_stale = 0 AND fed + 60 * coalesce(stale_minutes, CASE product {cases}END) <= @p0";
        return archive.ReadAsync(connection => connection.WatchesAsync(condition, [now, .. values]), cancel);
    }

    public static async Task<WatchRow?> FindWatchAsync(this Archive archive, string id, CancellationToken cancel) =>
        (await archive.ReadAsync(connection => connection.WatchesAsync("id = @p0", id), cancel)).SingleOrDefault();

    /// <summary>A watch's packed cells. Null if its places were replaced after the row was read.</summary>
    public static async Task<byte[]?> ReadCellsAsync(this Archive archive, WatchRow watch, CancellationToken cancel) =>
        (await archive.ReadAsync(connection => connection.QueryAsync(
            row => (byte[])row[0], "SELECT cells FROM watch_places JOIN watches ON id = watch_id WHERE id = @p0 AND places = @p1",
            watch.Id, watch.Places), cancel)).SingleOrDefault();

    public static Task<GivenPlaces?> ReadPlacesAsync(this Archive archive, string id, CancellationToken cancel) =>
        archive.ReadAsync(connection => PlacesAsync(connection, id), cancel);

    /// <summary>Whether a watch's places were sent as just this body, with these parameters.</summary>
    public static async Task<bool> HasPlacesAsync(this Archive archive, string id, GivenPlaces given, CancellationToken cancel)
    {
        const string sameSize = "SELECT body FROM watch_places WHERE watch_id = @p0 AND options = @p1 AND length(body) = @p2";
        var bodies = await archive.ReadAsync(
            connection => connection.QueryAsync(row => (byte[])row[0], sameSize, id, given.Options, given.Body.Length), cancel);
        return bodies is [var stored] && stored.AsSpan().SequenceEqual(given.Body);
    }

    /// <summary>A watch with its places and notices, read in a write transaction so that they agree. Null if it is gone.</summary>
    public static Task<WholeWatch?> ReadWholeAsync(this Archive archive, string id, CancellationToken cancel) => archive.WriteAsync(
        async connection => await connection.WatchesAsync("id = @p0", id) is [var watch]
            ? new WholeWatch(
                watch, await PlacesAsync(connection, id), await connection.NoticesAsync(id, after: 0, last: long.MaxValue),
                await connection.EventsAsync(id, DateTime.MinValue, DateTime.MaxValue))
            : null,
        cancel);

    private static async Task<GivenPlaces?> PlacesAsync(DbConnection connection, string id) => (await connection.QueryAsync(
        row => new GivenPlaces(row.GetString(0), (byte[])row[1]), "SELECT options, body FROM watch_places WHERE watch_id = @p0", id))
        .SingleOrDefault();

    public static Task<List<WatchRow>> WatchesAsync(this DbConnection connection, string condition, params object?[] values) =>
        connection.QueryAsync(
            row => new WatchRow(
                row.GetString(0), row.GetInt64(1), row.GetString(2), row.GetString(3), row[4] as string, row.GetTime(5),
                row.IsDBNull(6) ? null : row.GetTime(6), row.GetInt64(7) != 0, row.GetInt64(8), row[9] as string, (byte[])row[10],
                row.IsDBNull(11) ? null : (int)row.GetInt64(11), row.GetInt64(12) != 0)
            {
                CatchUpMinutes = (int)row.GetInt64(13),
                LookBackMinutes = (int)row.GetInt64(14),
                Created = row.GetTime(15),
                JudgedAtEdit = row.IsDBNull(16) ? null : row.GetTime(16),
                Rechecks = row.GetInt64(17),
                DueCount = (int)row.GetInt64(18),
            },
            $"""
            SELECT {Columns}, catch_up_minutes, look_back_minutes, created, judged_at_edit, rechecks,
                (SELECT count(*) FROM due_judgements WHERE watch_id = id)
            FROM watches WHERE {condition}
            """,
            values);
}

/// <summary>A row of <c>watches</c>.</summary>
/// <param name="Id">The user's name for it.</param>
/// <param name="Revision">Changes whenever anything but the state of delivery does. A write names the one that it began from.</param>
/// <param name="Product">The product's id.</param>
/// <param name="Settings">JSON, with the secret.</param>
/// <param name="Places">A hash of its places' cells. Null if it has none.</param>
/// <param name="Fed">When its stale timer was last restarted: by a new frame, or else when the watch was made.</param>
/// <param name="Judged">The time of the newest frame that it has judged.</param>
/// <param name="IsStale">Whether it has written the notice that frames stopped coming.</param>
/// <param name="LastNotice">The number of its newest notice.</param>
/// <param name="LastDelivery">JSON.</param>
/// <param name="State">The places that are hit or blind.</param>
/// <param name="StaleMinutes">A copy of that setting, so that SQL can find the watches that are stale.</param>
/// <param name="IsGone">Whether its receiver answered 410, so that nothing is posted.</param>
internal sealed record WatchRow(
    string Id, long Revision, string Product, string Settings, string? Places, DateTime Fed, DateTime? Judged, bool IsStale,
    long LastNotice, string? LastDelivery, byte[] State, int? StaleMinutes = null, bool IsGone = false)
{
    /// <summary>A copy of that setting, so that SQL can find the watches that are to judge a frame.</summary>
    [JsonIgnore]
    public int CatchUpMinutes { get; init; }

    /// <summary>How far its measures look back, so that SQL can find the watches that an old frame matters to.</summary>
    [JsonIgnore]
    public int LookBackMinutes { get; init; }

    /// <summary>When it was made, upgraded from format 3, or given its product. Null only in an export of format 3 or older.</summary>
    public DateTime? Created { get; init; }

    /// <summary>What <see cref="Judged"/> was when its places or their states last changed by an edit.</summary>
    public DateTime? JudgedAtEdit { get; init; }

    /// <summary>How often older frames have come into its look-back since it last took them into account.</summary>
    [JsonIgnore]
    public long Rechecks { get; init; }

    /// <summary>How many frames it has yet to judge.</summary>
    [JsonIgnore]
    public int DueCount { get; init; }

    [JsonIgnore]
    public bool HasWorkDue => DueCount > 0 || Rechecks > 0;
}

/// <summary>A body of places as it was sent, and its parameters as JSON.</summary>
internal sealed record GivenPlaces(string Options, byte[] Body);

/// <summary>A watch with its places, notices and events, as it is exported. An export of format 3 or older has no events.</summary>
internal sealed record WholeWatch(
    WatchRow Watch, GivenPlaces? Places, IReadOnlyList<NoticeRow> Notices, IReadOnlyList<EventRow>? Events = null);
