using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Interop;

/// <summary>Notices by mail, through Python's aiosmtpd on loopback.</summary>
[Slow]
public sealed class MailTests : IDisposable
{
    private const string Login = "radar@example.org:p@ss:word", LoginInUrl = "radar%40example.org:p%40ss%3Aword";

    private readonly FakeTimeProvider clock = Clock();
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_Japanese_notice_goes_to_every_recipient_in_seven_bits_with_its_id()
    {
        using var smtp = await SmtpServer.StartAsync();
        await using var server = await TestServer.StartAsync(clock, smtp.Settings[0], "JmaVil:MailFrom=雨量監視 <radar@example.org>");
        var made = await server.WatchAsync(
            settings: """
                {"url": "mailto:a@example.org,%20b+duty@example.org", "lang": "ja",
                 "stages": [{"name": "注意", "rule": "value>=5"}, {"name": "通行止", "rule": "value>=30"}]}
                """,
            places: "名称,lat,lon\n本社,35.681236,139.767125\n東営業所,35.681236,139.892125\n");

        await server.StoreAsync(Scene(clock.Now(), Weak, Strong));

        var mail = Assert.Single(await smtp.WaitForAsync(1));
        var notice = (await server.NoticesAsync())[0];
        mail["recipients"].Is("""["a@example.org", "b+duty@example.org"]""");
        Assert.Equal("【テスト】depots：東営業所で「通行止」に到達（ほか1か所に変化）", Header(mail, "subject"));
        Assert.Equal(("雨量監視 <radar@example.org>", $"<{notice["id"]}@example.org>"), (Header(mail, "from"), Header(mail, "message-id")));
        Assert.StartsWith($"{notice["text"]}\n\n- 東営業所が「通行止」に", (string)mail["body"], StringComparison.Ordinal);
        Assert.Contains("\n- 本社が「注意」に", (string)mail["body"], StringComparison.Ordinal);
        Assert.True((bool)mail["ascii"]);
        Assert.Null(made["secret"]);
    }

    [Theory]
    [InlineData("--starttls", "smtp")]
    [InlineData("--smtps", "smtps")]
    public async Task A_password_goes_over_TLS_to_a_server_whose_certificate_is_trusted_and_to_no_other(string option, string scheme)
    {
        Needs.Require(OperatingSystem.IsLinux(), "Only on Linux does SSL_CERT_FILE trust a certificate for one process.");
        var (certificate, withKey) = WriteCertificate();
        using var smtp = await SmtpServer.StartAsync(option, withKey, "--login", Login);
        string[] settings = [$"JmaVil:Smtp={scheme}://{LoginInUrl}@{smtp.Address}", SmtpServer.Sender, "JmaVil:WarmUp=false"];
        using var trusting = await ServerProcess.StartAsync(
            scratch.Path, [.. settings.Select(setting => $"--{setting}")], ("SSL_CERT_FILE", certificate));
        await using var distrusting = await TestServer.StartAsync(settings);

        var refused = await TestMailAsync(distrusting, "a@example.org");
        var delivered = await TestMailAsync(trusting, "b@example.org");

        Assert.Contains("Check its certificate", (string)refused["error"], StringComparison.Ordinal);
        Assert.Equal((true, 250), ((bool)delivered["delivered"], (int)delivered["status"]));
        var mail = Assert.Single(await smtp.WaitForAsync(1));
        Assert.Equal(("b@example.org", true, true), ((string)mail["recipients"][0], (bool)mail["tls"], (bool)mail["loggedIn"]));
        Assert.DoesNotMatch("p(@|%40)ss", trusting.Child.Output);
    }

    [Theory]
    [InlineData($"{LoginInUrl}@", null)]
    [InlineData("radar:wrong@", "refused the login")]
    [InlineData("", "wants a login")]
    public async Task A_login_to_loopback_needs_no_TLS_and_one_that_fails_is_named(string login, string? error)
    {
        using var smtp = await SmtpServer.StartAsync("--login", Login);
        await using var server = await TestServer.StartAsync($"JmaVil:Smtp=smtp://{login}{smtp.Address}", SmtpServer.Sender);

        var answer = await TestMailAsync(server, "a@example.org");

        Assert.Equal(error is null, (bool)answer["delivered"]);
        Assert.Contains(error ?? "", (string)answer["error"] ?? "", StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_notice_waits_while_every_recipient_is_refused_and_is_delivered_once_any_is_accepted()
    {
        using var smtp = await SmtpServer.StartAsync();
        await using var server = await TestServer.StartAsync(clock, smtp.Settings);
        await server.WatchAsync(settings: """{"url": "mailto:nobody@example.org"}""");

        await server.StoreAsync(Scene(clock.Now(), Strong));
        var failed = await server.TriedAtAsync(clock.Now());
        await server.PutAsync("depots", """{"product": "vil", "url": "mailto:nobody@example.org,a@example.org"}""");
        await server.AllDeliveredAsync();

        var delivered = (await server.ReadAsync())["lastDelivery"];
        Assert.Equal((false, 550), ((bool)failed["delivered"], (int)failed["status"]));
        Assert.Equal("The mail server refused every recipient.", (string)failed["error"]);
        Assert.Equal((true, (string)failed["notice"]), ((bool)delivered["delivered"], (string)delivered["notice"]));
        Assert.All([failed, delivered], each => each["refused"].Is("""[{"address": "nobody@example.org", "status": 550}]"""));
        var mail = Assert.Single(await smtp.WaitForAsync(1));
        mail["recipients"].Is("""["a@example.org"]""");
        Assert.Equal("[Test] depots: Threshold reached at west", Header(mail, "subject"));
    }

    [Theory]
    [InlineData("a\r\nBcc: c@example.org\r\n\r\n.\r\n", "c@example.org")]
    [InlineData("=?utf-8?B?5a6J5YWo?=", "?utf-8?B?5a6J5YWo?=")]
    [InlineData("<b>&amp;</b>", "<b>&amp;</b>")]
    public async Task A_name_stays_text_and_breaks_no_header(string name, string shown)
    {
        using var smtp = await SmtpServer.StartAsync();
        await using var server = await TestServer.StartAsync(clock, smtp.Settings);
        await server.WatchAsync(settings: """{"url": "mailto:a@example.org"}""", places: $"name,mesh\n\"{name}\",53394611");

        await server.StoreAsync(Scene(clock.Now(), Strong));

        var mail = Assert.Single(await smtp.WaitForAsync(1));
        mail["recipients"].Is("""["a@example.org"]""");
        Assert.Null(Header(mail, "bcc"));
        Assert.StartsWith("text/plain", Header(mail, "content-type"), StringComparison.Ordinal);
        Assert.All([Header(mail, "subject"), (string)mail["body"]], text => Assert.Contains(shown, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_body_lists_200_places_and_counts_the_rest()
    {
        using var smtp = await SmtpServer.StartAsync();
        await using var server = await TestServer.StartAsync(clock, smtp.Settings);
        var places = $"id,mesh\n{string.Concat(Enumerable.Range(0, 230).Select(n => $"p{n},53394611\n"))}";
        await server.WatchAsync(settings: """{"url": "mailto:a@example.org"}""", places: places);

        await server.StoreAsync(Scene(clock.Now(), Strong));

        var lines = ((string)Assert.Single(await smtp.WaitForAsync(1))["body"]).Split('\n');
        Assert.Equal([.. Enumerable.Range(0, 200).Select(n => $"- p{n} (68.5)"), "and 30 more, which the log lists"], lines[2..203]);
    }

    [Fact]
    public async Task A_mail_server_that_is_down_or_silent_is_named()
    {
        // The receiver of webhooks waits for a request, and so never greets.
        using var silent = new Receiver();
        var address = new Uri(silent.Url).Authority;
        await using var server = await TestServer.StartAsync(clock, $"JmaVil:Smtp=smtp://{address}", SmtpServer.Sender);

        var waiting = TestMailAsync(server, "a@example.org");
        await Soon.TrueAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(20));
            return waiting.IsCompleted;
        });
        silent.Dispose();

        Assert.Equal("The mail server did not finish within 60 s.", (string)(await waiting)["error"]);
        Assert.Equal("No connection to the mail server could be made.", (string)(await server.TestWatchAsync())["error"]);
    }

    private static string? Header(JsonNode mail, string name) => (string)mail["headers"][name];

    private static async Task<JsonNode> TestMailAsync(Api server, string address)
    {
        await server.WatchAsync(settings: $$"""{"url": "mailto:{{address}}"}""");
        return await server.TestWatchAsync();
    }

    /// <summary>The files of a self-signed certificate for 127.0.0.1: alone, and with its key.</summary>
    private (string Certificate, string WithKey) WriteCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var pem = certificate.ExportCertificatePem();
        return (scratch.Write("certificate.pem", pem), scratch.Write("key.pem", $"{key.ExportPkcs8PrivateKeyPem()}\n{pem}\n"));
    }
}
