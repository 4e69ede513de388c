using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace JmaVil.Tests.Web;

/// <summary>Every byte of an upload is stored, is known padding or framing, or is reported.</summary>
public sealed class WrapperTests(WrapperTests.OneServer shared) : IClassFixture<WrapperTests.OneServer>
{
    private static readonly byte[] Model = Made.Vil("2020-01-01T00:00Z", 10);
    private static readonly byte[] A = Model, B = Model.At(Made.Time("2020-01-01T00:10Z")), C = Model.At(Made.Time("2020-01-01T00:20Z"));

    private static readonly Dictionary<string, Func<byte[]>> Whole = new()
    {
        ["tars joined"] = () => [.. Made.Tar(("a", A)), .. new byte[9000], .. Made.Tar(("b", B), ("c", C))],
        ["zips joined"] = () => [.. Made.Zip(("a", A)), .. Made.Zip(("b", B)), .. C],
        ["gzip, plain, gzip"] = () => [.. Made.Gzip(A), .. B, .. Made.Gzip(C)],
        ["one file in two gzips"] = () => [.. Made.Gzip([.. A, .. B[..99]]), .. Made.Gzip([]), .. Made.Gzip([.. B[99..], .. C])],
        ["gzip in a bulletin"] = () =>
            [.. "00001234BI\u0001\r\r\n123\r\r\nHEPA98 RJTD 010000 RRA\r\r\n"u8, .. Made.Gzip([.. A, .. B, .. C]), 3],
        ["bzip2, xz, zstd"] = () => [.. Packed.Bzip2(A), .. Packed.Xz(B, "--check=crc32"), .. Packed.Zstd(C)],
        ["xz of many blocks"] = () => Packed.Xz(Made.Tar(("a", A), ("b", B), ("c", C)), "--check=sha256", "--block-size=1000"),
        ["zstd with an index"] = () => [0x50, 0x2A, 0x4D, 0x18, 1, 0, 0, 0, 7, .. Packed.Zstd([.. A, .. B, .. C])],
        ["old tar of gzips"] = () => Packed.OldTar(("a", Made.Gzip(A)), ("b", Made.Gzip(B)), ("c", Made.Gzip(C))),
        ["too large to keep"] = () =>
            Made.Gzip(Made.Tar(("a", [.. Made.Gzip([.. A, .. new byte[5 << 20]]), .. B]), ("c", [.. new byte[5 << 20], .. C]))),
    };

    private static readonly Dictionary<string, (Func<byte[]> Body, int Frames, string Words)> Damaged = new()
    {
        ["tar cut between members"] = (() => Made.Tar(("a", A), ("b", B))[..InTar(A)], 1, "no end mark"),
        ["zeroed header"] = (() => Made.Tar(("a", A), ("b", B), ("c", C)).With(InTar(A), new byte[512]), 3, "is zeros"),
        ["wrong first header"] = (() => Made.Tar(("a", Made.Gzip(A)), ("b", Made.Gzip(B))).With(0, 9), 2, "header at byte 0 is wrong"),
        ["lost start"] = (() => [.. A, .. B[5..], .. C], 2, "no GRIB message and no known wrapper"),
        ["cut in the first word"] = (() => [.. A, .. B[..3]], 1, "cut short"),
        ["second gzip cut"] = (() => [.. Made.Gzip(A), .. Made.Gzip(B)[..^2]], 1, "gzip is damaged"),
        ["bzip2 cut"] = (() => Packed.Bzip2(A)[..^3], 0, "bzip2 is damaged"),
        ["xz cut"] = (() => Packed.Xz(A)[..^3], 0, "xz is damaged"),
        ["xz checksum"] = (() => Packed.Xz(A) is var xz ? xz.With(xz.Length - 28, (byte)~xz[^28]) : null, 0, "checksum"),
        ["xz CRC-32"] = (() => Packed.Xz(A, "--check=crc32") is var xz ? xz.With(xz.Length - 28, (byte)~xz[^28]) : null, 0, "checksum"),
        ["xz SHA-256"] = (() => Packed.Xz(A, "--check=sha256") is var xz ? xz.With(xz.Length - 28, (byte)~xz[^28]) : null, 0, "checksum"),
        ["xz of a huge dictionary"] = (() => Packed.Xz(A, "--lzma2=preset=0,dict=200MiB"), 0, "128 MB"),
        ["zstd cut"] = (() => Packed.Zstd(A)[..^3], 0, "zstd is damaged"),
        ["zstd checksum"] = (() => Packed.Zstd(A) is var zstd ? zstd.With(zstd.Length - 1, (byte)~zstd[^1]) : null, 0, "zstd is damaged"),
    };

    public static TheoryData<string> WholeNames => [.. Whole.Keys.Select(RowOf)];

    public static TheoryData<string> DamagedNames => [.. Damaged.Keys.Select(RowOf)];

    private TestServer Server => shared.Server;

    [Theory]
    [MemberData(nameof(WholeNames))]
    public async Task Joined_and_wrapped_files_give_all_their_frames_and_no_complaint(string name)
    {
        var result = await TakenAsync(Whole[name]());

        Assert.Equal(new[] { A, B, C }.Select(frame => Expected.Sha256(frame)[..16]), result["frames"].Each<string>("revision"));
        Assert.Empty(result["skipped"].AsArray());
    }

    [Theory]
    [MemberData(nameof(DamagedNames))]
    public async Task Damage_is_a_422_that_names_it_and_the_sound_frames_are_stored(string name)
    {
        var problem = await Server.UploadAsync(Damaged[name].Body()).IsProblemAsync(422, "damagedMessage", Damaged[name].Words);

        Assert.Equal(Damaged[name].Frames, problem["frames"].AsArray().Count);
    }

    [Theory]
    [Slow]
    [InlineData("joined.tar", 3)]
    [InlineData("joined.tar.gz", 3)]
    [InlineData("gzip-then-plain.bin", 3)]
    [InlineData("plain-then-gzip.bin", 3)]
    [InlineData("v7-of-gzip.tar", 3)]
    [InlineData("three.tar.bz2", 3)]
    [InlineData("three.tar.xz", 3)]
    [InlineData("three.tar.zst", 3)]
    [InlineData("cut-between-members.tar", 1, "no end")]
    [InlineData("zeroed-header.tar", 3, "is zeros")]
    [InlineData("windows-names.zip", 1, null, "upload/雨量.txt")]
    public async Task Bundles_as_users_have_them_give_what_they_hold(string file, int frames, string? fault = null, string? skipped = null)
    {
        var body = File.ReadAllBytes(Needs.Data($"cases/bundles/{file}"));

        var result = fault is null ? await TakenAsync(body) : await Server.UploadAsync(body).IsProblemAsync(422, "damagedMessage", fault);

        Assert.Equal((frames, skipped), (result["frames"].AsArray().Count, result["skipped"].Each<string>("name").SingleOrDefault()));
    }

    [Fact]
    public async Task A_note_between_messages_and_a_file_that_a_zip_does_not_list_are_named_as_skipped()
    {
        // The second zip's directory is moved behind the first zip's two files, and lists only one.
        var (two, one) = (Made.Zip(("a", A), ("b", B)), Made.Zip(("a", A)));
        var (files, directory) = (two.AsSpan().IndexOf("PK\x01\x02"u8), one[one.AsSpan().IndexOf("PK\x01\x02"u8)..]);
        byte[] zip = [.. two[..files], .. directory.With(directory.Length - 6, BitConverter.GetBytes(files))];

        var reasons = (await TakenAsync([.. A, .. "sent again"u8, .. B, .. zip]))["skipped"].Each<string>("reason");

        Assert.Collection(
            reasons, note => Assert.StartsWith($"10 bytes from byte {A.Length:N0}", note, StringComparison.Ordinal),
            unlisted => Assert.Contains("in no file that it lists", unlisted, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Members_are_shown_under_their_names_in_CP932_and_in_UTF_8_that_is_not_marked()
    {
        byte[] cp932 = [0x89, 0x4A, 0x97, 0xCA], zip = Made.Zip(("1234", [9]), ("567890", [9]));
        foreach (var (plain, name) in new[] { ("1234"u8.ToArray(), cp932), ("567890"u8.ToArray(), Encoding.UTF8.GetBytes("強度")) })
        {
            zip = zip.With(zip.AsSpan().IndexOf(plain), name).With(zip.AsSpan().LastIndexOf(plain), name);
        }

        Assert.Equal(["upload/雨量", "upload/強度"], (await TakenAsync([.. zip, .. A]))["skipped"].Each<string>("name"));
    }

    [Theory]
    [InlineData("377ABCAF271C0004", "7z x")]
    [InlineData("526172211A070100", "unrar x")]
    [InlineData("24002D6C68352D", "lha x")]
    public Task Archives_of_other_formats_are_named_with_the_remedy(string start, string remedy) =>
        Server.UploadAsync([.. Convert.FromHexString(start), .. new byte[40], .. A]).IsProblemAsync(422, "nothingUsable", remedy);

    [Fact]
    [Slow]
    public async Task A_cut_gzip_is_refused_also_after_the_explorer_was_opened()
    {
        using var scratch = new Scratch();
        using var server = await ServerProcess.StartAsync(scratch.Path, []);
        await server.Http.GetByteArrayAsync("swagger/swagger-ui.css");

        await server.UploadAsync(Made.Gzip(A)[..^6]).IsProblemAsync(422, "damagedMessage", "gzip");
    }

    /// <summary>The cases that are named after bzip2, xz or zstd are packed by those programs.</summary>
    private static TheoryDataRow<string> RowOf(string name)
    {
        var row = new TheoryDataRow<string>(name);
        return Regex.IsMatch(name, "^(bzip2|xz|zstd)") ? row.AsSlow() : row;
    }

    private static int InTar(byte[] member) => 512 + ((member.Length + 511) / 512 * 512);

    private async Task<System.Text.Json.Nodes.JsonNode> TakenAsync(byte[] body) => await Server.UploadAsync(body) is var answer
        ? await answer.JsonAsync(answer.IsSuccessStatusCode ? answer.StatusCode : HttpStatusCode.Created)
        : null;

    public sealed class OneServer : IAsyncLifetime
    {
        internal TestServer Server { get; private set; }

        public async ValueTask InitializeAsync() => Server = await TestServer.StartAsync();

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
