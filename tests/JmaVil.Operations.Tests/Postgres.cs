using Npgsql;

namespace JmaVil.Operations.Tests;

/// <summary>A real PostgreSQL on a loopback port, started when its first database is asked for.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private readonly int port = Loopback.FreePort();
    private Child server;
    private int databases;

    /// <summary>Debian keeps the server's programs off PATH.</summary>
    public static string Program(string name) => Needs.Program(
        name,
        Directory.Exists("/usr/lib/postgresql") ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")] : []);

    /// <returns>The connection string of a new, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        if (databases == 0)
        {
            Program("initdb");
            if (Environment.IsPrivilegedProcess)
            {
                await Child.RunAsync("chown", ["nobody", scratch.Path]);
            }

            using var initdb = Launch(
                "initdb", "--auth=trust", "--username=jmavil", "--no-sync", "--encoding=UTF8", "--locale=C", scratch["data"]);
            Assert.True(await initdb.ExitAsync() == 0, initdb.Output);
            await StartAsync();
        }

        var name = $"test{++databases}";
        await ExecuteAsync(ConnectionStringOf("postgres"), $"CREATE DATABASE {name}");
        return ConnectionStringOf(name);
    }

    public static async Task ExecuteAsync(string connectionString, string sql)
    {
        await using var source = NpgsqlDataSource.Create(connectionString);
        await using var command = source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>Runs a client program, such as pg_dump, on a database.</summary>
    public Task<string> RunAsync(string program, string connectionString, params string[] arguments) => Child.RunAsync(
        Program(program), ["-h", "127.0.0.1", "-p", $"{port}", "-U", "jmavil",
            "-d", new NpgsqlConnectionStringBuilder(connectionString).Database, .. arguments]);

    public async Task StartAsync()
    {
        server = Launch("postgres", "-D", scratch["data"], "-p", $"{port}", "-h", "127.0.0.1", "-k", "", "-c", "shared_buffers=16MB");
        await Soon.TrueAsync(() => server.HasExited || server.Output.Contains("ready to accept connections", StringComparison.Ordinal));
        Assert.False(server.HasExited, server.Output);
    }

    /// <summary>An immediate shutdown, after which the next start recovers as from a crash.</summary>
    public async Task StopAsync()
    {
        await server.SignalAsync("QUIT");
        await server.ExitAsync();
        server.Dispose();
        server = null;
    }

    public async ValueTask DisposeAsync()
    {
        await (server is null ? Task.CompletedTask : StopAsync());
        scratch.Dispose();
    }

    private string ConnectionStringOf(string database) => $"Host=127.0.0.1;Port={port};Username=jmavil;Database={database}";

    // PostgreSQL refuses to run as root.
    private static Child Launch(string program, params string[] arguments) => Environment.IsPrivilegedProcess
        ? new Child(Needs.Program("setpriv"), ["--reuid=nobody", "--regid=nogroup", "--clear-groups", Program(program), .. arguments])
        : new Child(Program(program), arguments);
}
