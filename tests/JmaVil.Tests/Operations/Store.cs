using System.Text;
using Microsoft.Data.Sqlite;

namespace JmaVil.Tests.Operations;

/// <summary>An empty archive of either kind, which servers may be started on again and again.</summary>
internal sealed class Store : IDisposable
{
    private string connectionString;

    public static TheoryData<string> Kinds => ["SQLite", new TheoryDataRow<string>("PostgreSQL").AsSlow()];

    public Scratch Scratch { get; } = new();

    public string Setting =>
        connectionString is null ? $"JmaVil:DataDirectory={Scratch.Path}" : $"ConnectionStrings:Postgres={connectionString}";

    public string ConnectionString => connectionString;

    public static async Task<Store> CreateAsync(string kind, Postgres postgres)
    {
        var connectionString = kind == "SQLite" ? null : await postgres.CreateDatabaseAsync();
        return new Store { connectionString = connectionString };
    }

    /// <summary>A copy of one of the fixtures in Archives, which a released server filled.</summary>
    public static async Task<Store> OfVersionAsync(int version, string kind, Postgres postgres)
    {
        static byte[] Unpack(string name) =>
            Expected.Unpacked(Path.Combine(Needs.Repository, "tests/JmaVil.Tests/Operations/Archives", name));

        var store = await CreateAsync(kind, postgres);
        if (kind == "SQLite")
        {
            store.Scratch.Write("archive.db", Unpack($"schema-{version}.db.gz"));
        }
        else
        {
            await Postgres.ExecuteAsync(store.ConnectionString, Encoding.UTF8.GetString(Unpack($"schema-{version}.sql.gz")));
        }

        return store;
    }

    public Task<TestServer> StartAsync(params string[] settings) => StartAsync(TimeProvider.System, settings);

    public Task<TestServer> StartAsync(TimeProvider clock, params string[] settings) =>
        TestServer.StartAsync(clock, [Setting, .. settings]);

    public Task<ServerProcess> StartProcessAsync(params string[] arguments) =>
        ServerProcess.StartAsync(Scratch.Path, [$"--{Setting}", "--JmaVil:WarmUp=false", .. arguments]);

    /// <summary>Runs jmavil to its end.</summary>
    public async Task<(int Code, string Output)> RunAsync(params string[] arguments)
    {
        using var child = ServerProcess.Launch(Scratch.Path, [$"--{Setting}", .. arguments], ("JmaVil__WriteKey", Api.Key));
        return (await child.ExitAsync(), child.Output);
    }

    /// <summary>Reaches behind the server's back, in whichever dialect applies.</summary>
    public async Task ExecuteAsync(string sqlite, string? postgres = null)
    {
        if (connectionString is not null)
        {
            await Postgres.ExecuteAsync(connectionString, postgres ?? sqlite);
            return;
        }

        await using var connection = new SqliteConnection($"Data Source={Scratch["archive.db"]};Pooling=false");
        await connection.OpenAsync();
        await using var command = new SqliteCommand(sqlite, connection);
        await command.ExecuteNonQueryAsync();
    }

    public string Literal(byte[] bytes) => $"{(connectionString is null ? "x'" : @"'\x")}{Convert.ToHexString(bytes)}'";

    public void Dispose() => Scratch.Dispose();
}
