using System.Text;

namespace JmaVil.Operations.Tests;

/// <summary>What users have stored keeps opening, and can be moved, backed up and restored as the docs say.</summary>
public class StoredDataTests(Postgres postgres) : IClassFixture<Postgres>
{
    public static TheoryData<string> Kinds => Store.Kinds;

    /// <summary>The files in Archives were filled by the server with two made frames, and must never be made again.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_of_schema_version_1_opens_whole(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        if (kind == "SQLite")
        {
            store.Scratch.Write("archive.db", Unpack("schema-1.db.gz"));
        }
        else
        {
            await Postgres.ExecuteAsync(store.ConnectionString, Encoding.UTF8.GetString(Unpack("schema-1.sql.gz")));
        }

        await using var server = await store.StartAsync();
        await server.StoreAsync(Made.Vil("2020-01-01T00:20Z", 3));

        Assert.Equal(Made.Vil("2020-01-01T00:00Z", 141), await server.Http.GetByteArrayAsync("v1/vil/frames/202001010000/grib2"));
        Assert.Equal(252, await server.TokyoLevelAsync("202001010005"));
        Assert.Equal(
            "time,state,value,level\n2020-01-01T00:00:00Z,echo,89.5,141\n2020-01-01T00:10:00Z,echo,301,252\n2020-01-01T00:20:00Z,echo,0.75,3\n",
            await server.Http.GetStringAsync($"v1/vil/series.csv?{Made.Tokyo}"));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task An_archive_of_a_newer_version_is_refused_untouched(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await store.ExecuteAsync(
            "CREATE TABLE later (a); PRAGMA user_version = 2",
            "CREATE TABLE schema_version (version integer); INSERT INTO schema_version VALUES (2)");
        async Task<string> StateAsync() => kind == "SQLite"
            ? Expected.Sha256(File.ReadAllBytes(store.Scratch["archive.db"]))
            : await postgres.RunAsync("psql", store.ConnectionString, "-c", "\\d", "-c", "TABLE schema_version");
        var before = await StateAsync();

        var (code, output) = await store.RunAsync();

        Assert.Equal(1, code);
        Assert.Contains("has schema version 2", Assert.Single(output.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.Equal(before, await StateAsync());
    }

    [Fact]
    public async Task Export_and_import_move_an_archive_from_SQLite_to_PostgreSQL()
    {
        using Store from = await Store.CreateAsync("SQLite", postgres), to = await Store.CreateAsync("PostgreSQL", postgres);
        await using var running = await from.StartAsync();
        await running.StoreAsync(Frames.At(0), Frames.At(9000));

        Assert.Equal((0, "Exported 2 frames to moved\n"), await from.RunAsync("--export", "moved"));
        using var moved = await to.StartProcessAsync("--import", from.Scratch["moved"]);

        await Frames.CheckAsync(moved, 0, 9000);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_backup_of_a_running_server_restores(string kind)
    {
        var sqlite = kind == "SQLite" ? Needs.Program("sqlite3") : null;
        using Store original = await Store.CreateAsync(kind, postgres), copy = await Store.CreateAsync(kind, postgres);
        await using var running = await original.StartAsync();
        await running.StoreAsync(Frames.At(0), Frames.At(1));

        if (sqlite is not null)
        {
            await Child.RunAsync(sqlite, [original.Scratch["archive.db"], $".backup {copy.Scratch["archive.db"]}"]);
        }
        else
        {
            await postgres.RunAsync("pg_dump", original.ConnectionString, "--format=custom", $"--file={copy.Scratch["dump"]}");
            await postgres.RunAsync("pg_restore", copy.ConnectionString, copy.Scratch["dump"]);
        }

        await using var restored = await copy.StartAsync();
        await restored.StoreAsync(Frames.At(2));
        await Frames.CheckAsync(restored, 0, 1, 2);
    }

    private static byte[] Unpack(string name) =>
        Expected.Unpacked(Path.Combine(Needs.Repository, "tests/JmaVil.Operations.Tests/Archives", name));
}
