using System.Data.Common;
using System.Globalization;
using JmaVil.Core.Radar.Products;
using Npgsql;

namespace JmaVil.Core.Storage.Archives;

/// <summary>The archive as tables of a PostgreSQL database, which any number of servers may share.</summary>
internal sealed class PostgresArchive : Archive
{
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1);

    private readonly NpgsqlConnectionStringBuilder settings;
    private readonly TimeSpan timeout;
    private volatile PostgresPool pool;

    private PostgresArchive(string connectionString)
    {
        settings = PostgresPool.SettingsOf(connectionString);
        pool = new PostgresPool(settings);
        timeout = TimeSpan.FromSeconds(settings.Timeout > 0 ? settings.Timeout : 5);
        var port = settings.Host?.AsSpan().ContainsAny(',', ':') == true ? "" : $":{settings.Port}";
        Location = $"PostgreSQL at {settings.Host}{port}/{settings.Database ?? settings.Username}";
    }

    public override string Location { get; }

    public static PostgresArchive At(string connectionString)
    {
        try
        {
            return new PostgresArchive(connectionString);
        }
        catch (Exception exception) when (exception is ArgumentException or KeyNotFoundException or FormatException)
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

        return RequireKnown(version);
    }, CancellationToken.None);

    /// <summary>The listening connection also finds the primary and detects its loss. The pool is then switched to match.</summary>
    public override Task FollowAsync(ChangeHandler changed, CancellationToken cancel) => GuardAsync<bool>(async () =>
    {
        var announced = new HashSet<(Product, DateTime)>();

        // The listener has a data source of its own, since the pool's remembers which host was the primary before.
        await using var source = NpgsqlDataSource.Create(new NpgsqlConnectionStringBuilder(settings.ConnectionString)
        {
            Pooling = false,
            CommandTimeout = (int)timeout.TotalSeconds,
            CancellationTimeout = -1,
        });
        await using var listener = await source.OpenConnectionAsync(cancel);
        listener.Notification += (_, notice) => AddAnnounced(notice.Payload, announced);

        // A standby refuses LISTEN, so past this line the host is the primary.
        await listener.ExecuteAsync($"LISTEN {FrameTables.Channel}");
        var primary = new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Host = listener.Host, Port = listener.Port };
        primary.Remove("Target Session Attributes");
        ChangePool(primary, isUnresponsive: false);
        try
        {
            // Announcements may have been missed before this connection, so any frame may have changed.
            await ReportAsync(null);
            while (true)
            {
                if (announced.Count == 0)
                {
                    await listener.WaitAsync(PingInterval, cancel);
                }

                // The ping also collects the announcements that came with the first.
                await PingAsync(listener);
                await ReportAsync([.. announced]);
            }
        }
        finally
        {
            ChangePool(settings, isUnresponsive: false);
        }

        // The pings go on while the catalog reads the changes, since that reading may itself wait for a silent database.
        async Task ReportAsync(IReadOnlyList<(Product, DateTime)>? frames)
        {
            announced.Clear();
            var reporting = changed(frames);
            while (await Task.WhenAny(reporting, Task.Delay(PingInterval, CancellationToken.None)) != reporting)
            {
                await PingAsync(listener);
            }

            await reporting;
        }
    });

    public override Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel) =>
        GuardAsync(() => pool.UseAsync(work, cancel));

    public override Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> work, CancellationToken cancel) => ReadAsync(async connection =>
    {
        await using var transaction = await PostgresWriteLock.BeginAsync(connection, timeout, cancel);
        var result = await work(connection);
        await transaction.CommitAsync(CancellationToken.None);
        return result;
    }, cancel);

    public override void Dispose() => pool.Dispose();

    /// <summary>Times the ping itself. Npgsql's timeout takes longer, since it first tries to cancel over a new connection.</summary>
    private async Task PingAsync(NpgsqlConnection listener)
    {
        var ping = listener.ExecuteAsync("SELECT 1");
        await ((Task)ping.WaitAsync(timeout * 0.9)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!ping.IsCompleted)
        {
            ChangePool(settings, isUnresponsive: true);
            await ping;
            throw new TimeoutException("The database was slow to answer.");
        }

        await ping;
    }

    private void ChangePool(NpgsqlConnectionStringBuilder next, bool isUnresponsive) =>
        Interlocked.Exchange(ref pool, new PostgresPool(next)).Retire(isUnresponsive);

    private static void AddAnnounced(string payload, HashSet<(Product, DateTime)> announced)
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
        catch (Exception exception) when (exception is NpgsqlException or TimeoutException or System.Net.Sockets.SocketException)
        {
            throw (exception as PostgresException)?.SqlState switch
            {
                PostgresErrorCodes.DiskFull => DiskFull(exception),
                PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted => new ProblemException(
                    ProblemCode.ArchiveDamaged, "The database is damaged. Restore it from a backup.", exception),
                _ => new ProblemException(ProblemCode.ArchiveUnavailable, "The database cannot be used. Try again shortly.", exception),
            };
        }
    }
}
