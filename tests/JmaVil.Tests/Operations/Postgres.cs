using Npgsql;

[assembly: AssemblyFixture(typeof(JmaVil.Tests.Operations.Postgres))]

namespace JmaVil.Tests.Operations;

/// <summary>A real PostgreSQL on a loopback port, started when it is first needed. Tests share one, unless they stop it.</summary>
public sealed class Postgres : IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private readonly Lazy<Task> created;
    private Child server;
    private int databases;

    public Postgres() => created = new(() => CreateAsync("initdb", "--auth=trust", "--username=jmavil", "--encoding=UTF8", "--locale=C"));

    public int Port { get; } = Loopback.FreePort();

    /// <summary>Debian keeps the server's programs off PATH.</summary>
    public static string Program(string name) => Needs.Program(
        name,
        Directory.Exists("/usr/lib/postgresql")
            ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")]
            : []);

    /// <returns>The connection string of a new, empty database.</returns>
    public async Task<string> CreateDatabaseAsync()
    {
        // Each test looks for itself, and so prints its own reason for a skip.
        Program("initdb");
        await created.Value;
        var name = $"test{Interlocked.Increment(ref databases)}";
        await ExecuteAsync(ConnectionStringOf("postgres"), $"CREATE DATABASE {name} STRATEGY file_copy");
        return ConnectionStringOf(name);
    }

    public Task StartAsStandbyOfAsync(Postgres primary) => CreateAsync(
        "pg_basebackup", "-h", "127.0.0.1", "-p", $"{primary.Port}", "-U", "jmavil", "--write-recovery-conf", "--checkpoint=fast");

    public static async Task ExecuteAsync(string connectionString, string sql)
    {
        await using var source = NpgsqlDataSource.Create(connectionString);
        await using var command = source.CreateCommand(sql);
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>Runs a client program, such as pg_dump, on a database.</summary>
    public Task<string> RunAsync(string program, string connectionString, params string[] arguments) => Child.RunAsync(
        Program(program), ["-h", "127.0.0.1", "-p", $"{Port}", "-U", "jmavil",
            "-d", new NpgsqlConnectionStringBuilder(connectionString).Database, .. arguments]);

    public async Task StartAsync()
    {
        // No test cuts the power, so nothing needs to reach the disk.
        server = Launch(
            "postgres", "-D", scratch["data"], "-p", $"{Port}", "-h", "127.0.0.1", "-k", "", "--shared_buffers=16MB", "--fsync=off");
        await Soon.TrueAsync(() => server.HasExited || server.Output.Contains("is ready to accept", StringComparison.Ordinal));
        Assert.False(server.HasExited, server.Output);
    }

    /// <summary>By default an immediate shutdown, after which the next start recovers as from a crash.</summary>
    public async Task StopAsync(string signal = "QUIT")
    {
        await server.SignalAsync(signal);
        await server.ExitAsync();
        server.Dispose();
        server = null;
    }

    public async ValueTask DisposeAsync()
    {
        await (server is null ? Task.CompletedTask : StopAsync());
        scratch.Dispose();
    }

    private async Task CreateAsync(string program, params string[] arguments)
    {
        if (Environment.IsPrivilegedProcess)
        {
            await Child.RunAsync("chown", ["nobody", scratch.Path]);
        }

        using var creating = Launch(program, [.. arguments, "--no-sync", "-D", scratch["data"]]);
        Assert.True(await creating.ExitAsync() == 0, creating.Output);
        await StartAsync();
    }

    private string ConnectionStringOf(string database) => $"Host=127.0.0.1;Port={Port};Username=jmavil;Database={database}";

    // PostgreSQL refuses to run as root.
    private static Child Launch(string program, params string[] arguments) => Environment.IsPrivilegedProcess
        ? new Child(Needs.Program("setpriv"), ["--reuid=nobody", "--regid=nogroup", "--clear-groups", Program(program), .. arguments])
        : new Child(Program(program), arguments);
}
