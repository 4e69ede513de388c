using System.Net;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Tests.Operations;

/// <summary>JMA's file names, which alone tell rainfall's two editions apart, and files that replace frames.</summary>
public class EditionTests(Postgres postgres)
{
    private const string QuickName = "Z__C_RJTD_20200101003000_SRF_GPV_Ggis1km_Prr60lv_Aper10min_ANAL_grib2.bin";
    private const string RegularName = "Z__C_RJTD_20200101003000_SRF_GPV_Ggis1km_Prr60lv_ANAL_grib2.bin";

    private static readonly byte[] Quick = Made.Frame("2020-01-01T00:30Z", product: Product.Rainfall);
    private static readonly byte[] Regular = Made.Frame("2020-01-01T00:30Z", levels => levels[0] = 9, Product.Rainfall);

    public static TheoryData<string> Kinds => Store.Kinds;

    [Theory]
    [Slow]
    [MemberData(nameof(Kinds))]
    public async Task The_conflict_names_the_editions_and_a_frame_keeps_the_name_that_it_came_with(string kind)
    {
        using var store = await Store.CreateAsync(kind, postgres);
        await using TestServer server = await store.StartAsync(), other = await store.StartAsync();
        await server.UploadAsync(Made.Tar((QuickName, Quick)));
        await server.UploadAsync(Regular).IsProblemAsync(409, "frameConflict", "two editions", "is the quick one", "--replace");
        await server.StoreAsync(Regular);

        foreach (var unfit in new[] { ("003000", "004000"), ("Prr60lv", "Pvil"), ("_ANAL", "_..\r\n"), ("_ANAL", "_/../ANAL") })
        {
            await server.UploadAsync(Made.Tar((RegularName.Replace(unfit.Item1, unfit.Item2, StringComparison.Ordinal), Regular)));
            Assert.Equal(QuickName, (await StoredAsync(server)).Name);
        }

        var named = new ByteArrayContent(Made.Gzip(Regular));
        named.Headers.ContentDisposition = new("attachment") { FileName = $"{RegularName}.gz" };
        Assert.Equal(HttpStatusCode.OK, (await server.WriteAsync(HttpMethod.Post, "v1/ingest", named)).StatusCode);
        await Soon.TrueAsync(async () => (await StoredAsync(other)).Name == RegularName);

        await store.RunAsync("--export", "out");
        Assert.Equal(Regular, File.ReadAllBytes(store.Scratch[$"out/rainfall/2020-01/{RegularName}"]));
    }

    [Fact]
    [Slow]
    public async Task With_replace_files_replace_frames_and_no_restart_swaps_them_back()
    {
        using var store = await Store.CreateAsync("SQLite", postgres);
        var (original, correction) = (Made.Vil("2020-01-01T00:00Z", 10), Made.Vil("2020-01-01T00:00Z", 20));
        store.Scratch.Write($"in/{QuickName}", Quick);
        store.Scratch.Write($"in/{RegularName}", Regular);
        store.Scratch.Write("in/z-original.bin", original);
        string[] flags = ["replace=true", $"import={store.Scratch["in"]}", $"watch={store.Scratch["in"]}"];
        await using (var first = await store.StartAsync(flags))
        {
            Assert.Equal(10, await first.TokyoLevelAsync());
            store.Scratch.Write("in/a-correction.bin", correction);
            await Soon.TrueAsync(async () => await first.TokyoLevelAsync() == 20);
        }

        await using var second = await store.StartAsync(flags);

        Assert.Equal(20, await second.TokyoLevelAsync());
        Assert.Equal((RegularName, Expected.Sha256(Regular)), await StoredAsync(second));
        await second.StoreAsync(original);
        Assert.Equal(10, await second.TokyoLevelAsync());
    }

    private static async Task<(string? Name, string Hash)> StoredAsync(Api server)
    {
        var download = (await server.Http.GetAsync("v1/rainfall/frames/latest/grib2")).Content;
        return (download.Headers.ContentDisposition?.FileName, Expected.Sha256(await download.ReadAsByteArrayAsync()));
    }
}
