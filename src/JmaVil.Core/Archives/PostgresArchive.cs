using System.Data.Common;
using System.Globalization;
using JmaVil.Core.Products;
using Npgsql;

namespace JmaVil.Core.Archives;

/// <summary>The archive as tables of a PostgreSQL database, which any number of servers may share.</summary>
internal sealed class PostgresArchive : Archive
{
    /// <summary>Writers take turns, as in SQLite, by an advisory lock whose number spells "JmaVil".</summary>
    private const string TakeTurn = "SELECT pg_advisory_xact_lock(81833644943724)";

    // The two casts read an index entry's first two numbers: the codes' offset and length. The mask keeps damaged ones in range.
    private const string SelectStrips = """
        SELECT time, entry, substring(row_index FROM @p4 + 1), substring(message
                FROM (('x' || encode(substring(entry FROM 1 FOR 4), 'hex'))::bit(32)::integer & 1073741823) + 1
                FOR ('x' || encode(substring(entry FROM 5 FOR 4), 'hex'))::bit(32)::integer & 1073741823)
        FROM frames LEFT JOIN messages ON frame_id = id, substring(row_index FROM @p3 + 1 FOR 16) AS entry
        WHERE product = @p0 AND time BETWEEN @p1 AND @p2 ORDER BY time
        """;

    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(5);

    private readonly NpgsqlDataSource source;
    private readonly string listenerConnectionString;

    private PostgresArchive(string connectionString)
    {
        var given = new NpgsqlConnectionStringBuilder(connectionString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            // A request waits this long before its 503. Many servers must fit into PostgreSQL's 100 connections.
            Timeout = 5,
            MaxPoolSize = 16,
            ApplicationName = "jmavil",
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var key in given.Keys)
        {
            settings[key] = given[key];
        }

        source = NpgsqlDataSource.Create(settings);
        Location = $"PostgreSQL at {settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}";
        (settings.Pooling, settings.CommandTimeout) = (false, 5);
        listenerConnectionString = settings.ConnectionString;
    }

    public override string Location { get; }

    public static PostgresArchive At(string connectionString)
    {
        try
        {
            return new PostgresArchive(connectionString);
        }
        catch (Exception fault) when (fault is ArgumentException or KeyNotFoundException or FormatException)
        {
            // The cause is left out, since it may quote the password.
            throw ProblemException.InvalidParameter(
                "ConnectionStrings:Postgres is malformed. " +
                "Write it like Host=db;Database=jmavil;Username=jmavil;Password=…, and not as a URL.");
        }
    }

    public override Task PrepareAsync() => WriteAsync(async connection =>
    {
        var version = await connection.NumberAsync("SELECT count(to_regclass('schema_version'))") == 0
            ? 0
            : await connection.NumberAsync("SELECT coalesce(max(version), 0)::bigint FROM schema_version");
        if (version < Schema.Version)
        {
            await Schema.UpgradeAsync(connection, version, step => step.Postgres);
            await connection.ExecuteAsync($"DELETE FROM schema_version; INSERT INTO schema_version VALUES ({Schema.Version})");
        }

        return version <= Schema.Version ? version : throw NewerSchema(version);
    }, CancellationToken.None);

    public override Task ReadStripsAsync(
        StripRequest request, StripHandler handle, CancellationToken cancel) => ReadAsync(async connection =>
    {
        await using var command = connection.Command(
            SelectStrips, request.Product.Id, request.From, request.To, request.EntryOffset, request.TrailerOffset);
        await using var rows = await command.ExecuteReaderAsync(cancel);
        while (await rows.ReadAsync(cancel))
        {
            handle(rows.GetTime(0), entry: rows[1] as byte[], codes: rows[3] as byte[], trailer: rows[2] as byte[]);
        }

        return request;
    }, cancel);

    public override Task FollowAsync(ChangeHandler changed, CancellationToken cancel) => GuardAsync<bool>(async () =>
    {
        var announced = new HashSet<(Product, DateTime)>();
        await using var listener = new NpgsqlConnection(listenerConnectionString);
        listener.Notification += (_, notice) => Note(notice.Payload, announced);
        await listener.OpenAsync(cancel);
        await listener.ExecuteAsync($"LISTEN {FrameTables.Channel}");

        // After a lost connection, the pooled ones are likely dead too, and announcements were missed.
        source.Clear();
        await changed(null);
        while (true)
        {
            await listener.WaitAsync(PingInterval, cancel);

            // This finds a connection that died without a word, and collects the announcements that came with the first.
            await listener.ExecuteAsync("SELECT 1");
            await changed([.. announced]);
            announced.Clear();
        }
    });

    public override Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel) => GuardAsync(async () =>
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await work(connection);
    });

    public override Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel) => ReadAsync(async connection =>
    {
        await using var transaction = await connection.BeginTransactionAsync(cancel);
        await connection.ExecuteAsync(TakeTurn);
        var result = await work(connection);
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }, cancel);

    public override void Dispose() => source.Dispose();

    private static void Note(string payload, HashSet<(Product, DateTime)> announced)
    {
        if (payload.Split(' ') is [var id, var time] && Product.Find(id) is { } product
            && long.TryParse(time, CultureInfo.InvariantCulture, out var seconds))
        {
            announced.Add((product, DateTime.UnixEpoch.AddSeconds(seconds)));
        }
    }

    private static async Task<T> GuardAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception fault) when (fault is NpgsqlException or TimeoutException or System.Net.Sockets.SocketException)
        {
            throw (fault as PostgresException)?.SqlState switch
            {
                PostgresErrorCodes.DiskFull => DiskFull(fault),
                PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted => new ProblemException(
                    ProblemCode.ArchiveDamaged, "The database is damaged. Restore it from a backup.", fault),
                _ => new ProblemException(ProblemCode.ArchiveUnavailable, "The database cannot be used. Try again shortly.", fault),
            };
        }
    }
}
