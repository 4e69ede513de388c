using Npgsql;

namespace JmaVil.Core.Storage.Archives;

/// <summary>A connection pool that lasts until the next failover. Callers that wait on a retired pool can be released at once.</summary>
internal sealed class PostgresPool(NpgsqlConnectionStringBuilder settings) : IDisposable
{
    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create(settings);
    private readonly TaskCompletionSource abandoned = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The operator's connection string, with defaults that suit a server for whatever it leaves out.</summary>
    public static NpgsqlConnectionStringBuilder SettingsOf(string connectionString)
    {
        var given = new NpgsqlConnectionStringBuilder(connectionString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            // Five seconds without an answer means that the host is down. The pool is small, so that many servers fit into PostgreSQL's
            // default of 100 connections.
            Timeout = 5,
            MaxPoolSize = 16,
            ApplicationName = "jmavil",
            GssEncryptionMode = GssEncryptionMode.Disable,
        };

        // Npgsql would take the first host that answers, standby or not. It refuses this setting for a single host.
        if (given.Host?.Contains(',') == true)
        {
            settings.TargetSessionAttributes = "prefer-primary";
        }

        foreach (var key in given.Keys)
        {
            settings[key] = given[key];
        }

        return settings;
    }

    public async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> work, CancellationToken cancel)
    {
        var running = RunAsync(work, cancel);
        await Task.WhenAny(running, abandoned.Task);
        return running.IsCompleted ? await running : throw new TimeoutException("The database stopped answering.");
    }

    /// <summary>Closes each connection once it is idle. If the database has stopped answering, waiting callers fail at once.</summary>
    public void Retire(bool isUnresponsive)
    {
        source.Clear();
        if (isUnresponsive)
        {
            abandoned.TrySetResult();
        }
    }

    public void Dispose() => source.Dispose();

    private async Task<T> RunAsync<T>(Func<NpgsqlConnection, Task<T>> work, CancellationToken cancel)
    {
        await using var connection = await source.OpenConnectionAsync(cancel);
        return await work(connection);
    }
}
