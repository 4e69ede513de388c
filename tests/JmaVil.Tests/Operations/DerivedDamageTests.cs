using System.Buffers.Binary;
using JmaVil.Core.Measures.Daily;
using Microsoft.Data.Sqlite;

namespace JmaVil.Tests.Operations;

/// <summary>Whatever happens to what is derived from the frames, a server answers as before, and makes it again.</summary>
[Slow]
public sealed class DerivedDamageTests(Postgres postgres)
{
    private const int PageBytes = 16_384;
    private const string Span = "from=2019-12-31T15:00Z&to=2020-01-02T15:00Z";

    private static readonly string[] Questions =
        [$"v1/vil/episodes?bbox=120,38,148,40&threshold=30&{Span}", $"v1/vil/stats?bbox=120,38,148,40&{Span}"];

    [Theory]
    [InlineData("SQLite", "summaries")]
    [InlineData("SQLite", "totals")]
    [InlineData("PostgreSQL", "summaries")]
    [InlineData("PostgreSQL", "totals")]
    public async Task No_value_in_any_column_of_the_summaries_or_totals_stops_a_server_or_changes_an_answer(string kind, string table)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        var expected = await FillAsync(store);
        string[] changes =
        [
            "time = time + (CAST(1 AS bigint) << 50)", "time = time + 1", "revision = 'x'", "is_packed = 3, product = 'vim'",
            $"row_index = {store.Literal([255, 255, 255, 255])}", $"message = {store.Literal([])}",
        ];
        if (kind == "SQLite")
        {
            // SQLite lets a column hold a value of any type.
            changes = [.. changes, "time = 'noon'", "product = x'00'", "revision = x'ff'", "row_index = 7", "message = 1.5"];
        }

        foreach (var change in changes)
        {
            await store.ExecuteAsync(
                $"UPDATE {table} SET {change} WHERE product = 'vil' AND time = (SELECT min(time) FROM {table} WHERE product = 'vil');" +
                "DELETE FROM summary_turn");
            await CheckAsync(store, expected);
        }
    }

    [Theory]
    [InlineData("a flipped bit of a time")]
    [InlineData("summaries")]
    [InlineData("sqlite_autoindex_summaries_1")]
    [InlineData("totals")]
    [InlineData("sqlite_autoindex_totals_1")]
    public async Task Damage_to_the_pages_of_the_summaries_or_totals_stops_no_server_and_changes_no_answer(string damaged)
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        var expected = await FillAsync(store);
        var path = store.Scratch["archive.db"];
        var file = await File.ReadAllBytesAsync(path);
        if (damaged != "a flipped bit of a time")
        {
            var root = await ReadAsync<long>(path, $"SELECT rootpage FROM sqlite_schema WHERE name = '{damaged}'");
            file.AsSpan((int)(root - 1) * PageBytes, PageBytes).Clear();
        }
        else
        {
            // In a row, the four bytes of the time come just before the revision. The index keeps the true time.
            var revision = await ReadAsync<string>(path, "SELECT revision FROM summaries ORDER BY time");
            var time = await ReadAsync<long>(path, "SELECT min(time) FROM summaries");
            var offset = file.AsSpan().LastIndexOf(System.Text.Encoding.ASCII.GetBytes(revision)) - 4;
            Assert.Equal(time, BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(offset)));
            file[offset] ^= 0x80;
        }

        await File.WriteAllBytesAsync(path, file);

        await CheckAsync(store, expected);

        await store.ExecuteAsync($"VACUUM INTO '{store.Scratch["backup.db"]}'");
        Assert.Equal("ok", await ReadAsync<string>(store.Scratch["backup.db"], "PRAGMA integrity_check"));
    }

    private static async Task<T> ReadAsync<T>(string path, string sql)
    {
        await using var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        await connection.OpenAsync();
        await using var command = new SqliteCommand(sql, connection);
        return (T)await command.ExecuteScalarAsync();
    }

    private static Task<string[]> AskAsync(Api server) => Task.WhenAll(Questions.Select(server.Http.GetStringAsync));

    /// <summary>Stores 40 frames of each of two days, and gives the answers from before there are summaries.</summary>
    private static async Task<string[]> FillAsync(Store store)
    {
        await using var server = await store.StartAsync("JmaVil:BuildSummaries=false");
        await server.StoreAsync(Enumerable.Range(51, 80).Select(Frames.At));
        var answers = await AskAsync(server);
        Assert.True(await server.Part<SummaryBacklog>().CatchUpAsync(int.MaxValue, CancellationToken.None));
        return answers;
    }

    private static async Task CheckAsync(Store store, string[] expected)
    {
        await using var server = await store.StartAsync("JmaVil:BuildSummaries=false");
        var summaries = server.Part<SummaryBacklog>();
        Assert.Equal(expected, await AskAsync(server));
        await Soon.TrueAsync(() => summaries.CatchUpAsync(int.MaxValue, CancellationToken.None));
        Assert.Equal(expected, await AskAsync(server));
        Assert.Empty(summaries.Pending);
    }
}
