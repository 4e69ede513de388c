namespace JmaVil.Tests.Operations;

/// <summary>What users have stored can be moved, backed up and restored as the docs say.</summary>
public class StoredDataTests(Postgres postgres)
{
    public static TheoryData<string> Kinds => Store.Kinds;

    [Fact]
    [Slow]
    public async Task Export_and_import_move_an_archive_from_SQLite_to_PostgreSQL()
    {
        using Store from = await Store.CreateAsync("SQLite", postgres), to = await Store.CreateAsync("PostgreSQL", postgres);
        await using var running = await from.StartAsync();
        await running.StoreAsync(Frames.At(0), Frames.At(9000));

        Assert.Equal((0, "Exported 2 frames to moved\n"), await from.RunAsync("--export", "moved"));
        await using var moved = await to.StartAsync($"import={from.Scratch["moved"]}");

        await Frames.CheckAsync(moved, 0, 9000);
    }

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task A_backup_under_a_busy_feed_finishes_and_restores(string kind)
    {
        var sqlite = kind == "SQLite" ? Needs.Program("sqlite3") : null;
        using Store original = await Store.CreateAsync(kind, postgres), copy = await Store.CreateAsync(kind, postgres);
        await using var running = await original.StartAsync();
        await running.StoreAsync(Frames.At(0), Frames.At(1));
        using var done = new CancellationTokenSource();
        var feed = Task.Run(async () =>
        {
            for (var index = 3; !done.IsCancellationRequested; index++)
            {
                await running.StoreAsync(Frames.At(index));
            }
        });

        if (sqlite is not null)
        {
            await Child.RunAsync(sqlite, [original.Scratch["archive.db"], $"VACUUM INTO '{copy.Scratch["archive.db"]}'"]);
        }
        else
        {
            await postgres.RunAsync("pg_dump", original.ConnectionString, "--format=custom", $"--file={copy.Scratch["dump"]}");
            await postgres.RunAsync("pg_restore", copy.ConnectionString, copy.Scratch["dump"]);
        }

        await done.CancelAsync();
        await feed;
        await using var restored = await copy.StartAsync();
        await restored.StoreAsync(Frames.At(2));
        await Frames.CheckAsync(restored, 0, 1, 2);
    }
}
