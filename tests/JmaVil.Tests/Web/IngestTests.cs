using System.Formats.Tar;
using System.Net;
using System.Text;
using CsCheck;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Tests.Web;

public class IngestTests
{
    private static readonly byte[] First = Made.Vil("2020-01-01T00:00Z", 10);
    private static readonly byte[] Second = Made.Vil("2020-01-01T00:10Z", 20);
    private static readonly byte[] OtherFirst = Made.Vil("2020-01-01T00:00Z", 30);
    private static readonly byte[] Readme = Encoding.UTF8.GetBytes("These files are GRIB2 messages. GRIB is a WMO format.");

    private static readonly Dictionary<string, byte[]> Wrappings = new()
    {
        ["in a row"] = [.. First, .. Second],
        ["bulletins"] =
            [.. "\u0001\r\r\n123\r\r\nHEPA98 RJTD 010000\r\r\n"u8, .. First, .. new byte[16_384 - 700], .. Second, 13, 13, 10, 3],
        ["gzip"] = Made.Gzip([.. First, .. Second]),
        ["gzips in a row"] = [.. Made.Gzip(First), .. Made.Gzip(Second)],
        ["tar"] = Made.Tar(("GRIB2 readme", Readme), ("a", First), ("../../b", Second)),
        ["zip"] = Made.Zip(("folder/", []), ("a", First), ("b.gz", Made.Gzip(Second))),
        ["zip in tar in gzip"] = Made.Gzip(Made.Tar(("a.zip", Made.Zip(("a", First))), ("b.gz", Made.Gzip(Second)))),
    };

    public static TheoryData<string> WrappingNames => [.. Wrappings.Keys];

    [Fact]
    public async Task A_frame_is_created_then_unchanged_then_in_conflict_then_replaced()
    {
        await using var server = await TestServer.StartAsync();
        async Task<string> OutcomeAsync(byte[] body, string query, HttpStatusCode status) =>
            (await (await server.UploadAsync(body, query)).JsonAsync(status))["frames"].Each<string>("outcome").Single();

        Assert.Equal("created", await OutcomeAsync(First, "", HttpStatusCode.Created));
        Assert.Equal("unchanged", await OutcomeAsync(First, "", HttpStatusCode.OK));
        await server.UploadAsync(OtherFirst).IsProblemAsync(409, "frameConflict", "replace=true");
        Assert.Equal(10, await server.TokyoLevelAsync());
        Assert.Equal("replaced", await OutcomeAsync(OtherFirst, "?replace=true", HttpStatusCode.OK));
        Assert.Equal(30, await server.TokyoLevelAsync());
    }

    [Theory]
    [MemberData(nameof(WrappingNames))]
    public async Task The_content_decides_what_a_body_is(string wrapping)
    {
        await using var server = await TestServer.StartAsync();
        var form = new ByteArrayContent(Wrappings[wrapping]) { Headers = { ContentType = new("application/x-www-form-urlencoded") } };

        var result = await (await server.WriteAsync(HttpMethod.Post, "v1/ingest", form)).JsonAsync(HttpStatusCode.Created);

        Assert.Equal(["2020-01-01T00:00:00Z", "2020-01-01T00:10:00Z"], result["frames"].Each<string>("time"));
        Assert.Equal(Second, await server.Http.GetByteArrayAsync("v1/vil/frames/latest/grib2"));
    }

    [Fact]
    public async Task Sound_parts_are_stored_while_others_are_skipped_or_rejected()
    {
        await using var server = await TestServer.WithFramesAsync(First);
        var body = new MultipartFormDataContent
        {
            { new ByteArrayContent(OtherFirst), "file", "other.bin" },
            { new ByteArrayContent(Made.Tar(("cut\n.bin", Second[..^9]), ("sound.bin", Second))), "file", "束.tar" },
            { new ByteArrayContent(Readme), "file", "readme.txt" },
        };

        var problem = await server.WriteAsync(HttpMethod.Post, "v1/ingest", body)
            .IsProblemAsync(422, "damagedMessage", "Section 0, offset 8");

        Assert.Equal(["created"], problem["frames"].Each<string>("outcome"));
        Assert.Equal(["readme.txt"], problem["skipped"].Each<string>("name"));
        Assert.Equal(["other.bin", "束.tar/cut\\u000a.bin"], problem["rejected"].Each<string>("name"));
        Assert.Equal(20, await server.TokyoLevelAsync());
    }

    [Theory]
    [InlineData(TarEntryFormat.Ustar)]
    [InlineData(TarEntryFormat.Gnu)]
    [InlineData(TarEntryFormat.Pax)]
    public async Task A_tar_of_any_format_names_its_members_and_gives_up_those_before_a_cut(TarEntryFormat format)
    {
        await using var server = await TestServer.StartAsync();
        var name = $"{new string('d', 90)}/{new string('n', 40)}.txt";
        using var body = new MemoryStream();
        using (var tar = new TarWriter(body, format))
        {
            foreach (var (member, content) in new[] { (name, Readme), ("a", First), ("b", Second) })
            {
                TarEntry entry = new UstarTarEntry(TarEntryType.RegularFile, member) { DataStream = new MemoryStream(content) };
                tar.WriteEntry(format switch
                {
                    TarEntryFormat.Gnu => new GnuTarEntry(entry),
                    TarEntryFormat.Pax => new PaxTarEntry(entry),
                    _ => entry,
                });
            }
        }

        var problem = await server.UploadAsync(body.ToArray()[..^1600])
            .IsProblemAsync(422, "damagedMessage", "tar is damaged or cut short");

        Assert.Equal([$"upload/{name}"], problem["skipped"].Each<string>("name"));
        Assert.Equal(["2020-01-01T00:00:00Z"], problem["frames"].Each<string>("time"));
    }

    [Fact]
    public async Task A_message_that_is_cut_short_does_not_swallow_the_next()
    {
        await using var server = await TestServer.StartAsync();

        var problem = await server.UploadAsync([.. First[..400], .. Second]).IsProblemAsync(422, "damagedMessage");

        Assert.Equal(["2020-01-01T00:10:00Z"], problem["frames"].Each<string>("time"));
    }

    [Fact]
    public async Task What_is_no_served_frame_is_refused_with_the_reason()
    {
        await using var server = await TestServer.StartAsync();
        var message = GribMessage.Parse(First);
        var field = message.Fields[0];
        byte[] Changed(ProductDefinition product, GridDefinition grid) =>
            new GribMessage(0, message.Identification, [GribField.Pack(grid, product, field.Table, new byte[grid.CellCount])]).Write();

        await server.UploadAsync([]).IsProblemAsync(422, "nothingUsable", "no GRIB message");
        await server.UploadAsync(Made.Zip()).IsProblemAsync(422, "nothingUsable", "no file");
        await server.UploadAsync(First.With(7, 1)).IsProblemAsync(422, "nothingUsable", "edition 1");
        await server.UploadAsync(Changed(field.Product with { Number = 4 }, field.Grid)).IsProblemAsync(422, "nothingUsable", "15/4");
        await server.UploadAsync(Changed(field.Product with { Template = 50009, Category = 1, Number = 200 }, field.Grid))
            .IsProblemAsync(422, "nothingUsable", "forecast");
        await server.UploadAsync(Changed(field.Product, Product.EchoTop.Grid.Definition))
            .IsProblemAsync(422, "nothingUsable", "another grid");
        await server.UploadAsync(Made.Vil($"{DateTime.UtcNow.AddMinutes(70):s}Z", 5))
            .IsProblemAsync(422, "futureFrame", "over an hour ahead");
        await server.StoreAsync(Made.Vil($"{DateTime.UtcNow.AddMinutes(50):s}Z", 5));
    }

    [Fact]
    public async Task A_multipart_body_that_breaks_off_is_a_400()
    {
        await using var server = await TestServer.StartAsync();
        var body = new StringContent("--x\r\nContent-Disposition: form-data; name=a\r\n\r\nGRIB");
        body.Headers.ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse("multipart/form-data; boundary=x");

        await server.WriteAsync(HttpMethod.Post, "v1/ingest", body).IsProblemAsync(400, "invalidBody", "cut short");
    }

    [Fact]
    [Slow]
    public async Task Any_truncation_or_changed_octet_is_a_4xx_or_a_valid_frame_and_harms_no_stored_one()
    {
        await using var server = await TestServer.WithFramesAsync(First, Second);
        var bodies = Wrappings.Values.Append(First).ToArray();

        foreach (var (which, place, octet, cut) in Gen.Select(
            Gen.Int[0, bodies.Length - 1], Gen.Int[0, 1 << 20], Gen.Byte, Gen.Int[0, 3]).Cases(2500))
        {
            var (body, offset) = (bodies[which], place % Math.Min(bodies[which].Length, 3000));
            var response = await server.UploadAsync(cut == 0 ? body[..offset] : body.With(offset, octet));

            var text = await response.Content.ReadAsStringAsync();
            Assert.True(
                (int)response.StatusCode is 200 or 201 or 409 or 413 or 422, $"Body {which}, offset {offset}, octet {octet}: {text}");
        }

        Assert.Equal(First, await server.Http.GetByteArrayAsync("v1/vil/frames/20200101000000/grib2"));
        Assert.Equal(Second, await server.Http.GetByteArrayAsync("v1/vil/frames/20200101001000/grib2"));
        Assert.NotNull(await server.TokyoLevelAsync());
    }

    [Fact]
    public async Task Nothing_is_stored_from_a_gzip_or_zip_member_whose_checksum_is_wrong()
    {
        await using var server = await TestServer.StartAsync();
        var (gzip, zip) = (Made.Gzip(First), Made.Zip(("a", First)));
        var checksumInDirectory = zip.AsSpan().IndexOf("PK\x01\x02"u8) + 16;

        await server.UploadAsync(gzip.With(gzip.Length - 8, (byte)~gzip[^8])).IsProblemAsync(422, "damagedMessage", "gzip");
        await server.UploadAsync(gzip[..^6]).IsProblemAsync(422, "damagedMessage", "gzip");
        await server.UploadAsync(zip.With(checksumInDirectory, (byte)~zip[checksumInDirectory]))
            .IsProblemAsync(422, "damagedMessage", "checksum");

        Assert.Null(await server.TokyoLevelAsync());
    }

    [Fact]
    public async Task Writing_needs_the_key()
    {
        await using var server = await TestServer.WithFramesAsync(First);
        var wrong = new HttpRequestMessage(HttpMethod.Delete, "v1/vil/frames/20200101000000")
        { Headers = { Authorization = new("Bearer", "guess") } };

        await server.Http.PostAsync("v1/ingest", new ByteArrayContent(Second)).IsProblemAsync(401, "unauthorized", "Authorization: Bearer");
        await server.Http.SendAsync(wrong).IsProblemAsync(401, "unauthorized", "wrong");

        Assert.Equal(10, await server.TokyoLevelAsync());
    }
}
