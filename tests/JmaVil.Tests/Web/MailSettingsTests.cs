using JmaVil.Web.Configuration;
using MailKit.Security;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Web;

/// <summary>What is checked before any mail is sent. None of these tests connects to a mail server.</summary>
public sealed class MailSettingsTests
{
    private const string From = "radar@example.org";

    [Theory]
    [InlineData("smtp://mail.example.org", 25, SecureSocketOptions.StartTlsWhenAvailable)]
    [InlineData("smtp://mail.example.org?starttls=false", 25, SecureSocketOptions.None)]
    [InlineData("smtp://user:hunter2@mail.example.org:587", 587, SecureSocketOptions.StartTls)]
    [InlineData("smtp://user:hunter2@192.0.2.1:587/", 587, SecureSocketOptions.StartTls)]
    [InlineData("smtp://user:hunter2@localhost:2525", 2525, SecureSocketOptions.StartTlsWhenAvailable)]
    [InlineData("smtp://user:hunter2@[::1]:2525", 2525, SecureSocketOptions.StartTlsWhenAvailable)]
    [InlineData("smtps://user:hunter2@mail.example.org", 465, SecureSocketOptions.SslOnConnect)]
    public void TLS_is_required_where_a_password_would_leave_the_machine(string url, int port, SecureSocketOptions security)
    {
        var settings = MailSettings.Parse(url, From);

        Assert.Equal((port, security), (settings.Port, settings.Security));
        Assert.DoesNotContain("hunter2", $"{settings}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("smtp://user:hunter2@mail.example.org", null, "MailFrom is missing")]
    [InlineData(null, From, "Smtp is missing")]
    [InlineData("mail.example.org:25", From, "must be a URL")]
    [InlineData("https://user:hunter2@mail.example.org", From, "must be a URL")]
    [InlineData("smtp://user:hunter2#@mail.example.org", From, "Percent-encode")]
    [InlineData("smtp://user:hunter2@mail.example.org?starttls=false", From, "only sent over TLS")]
    [InlineData("smtp://mail.example.org", "radar", "one address")]
    [InlineData("smtp://mail.example.org", "a@example.org, b@example.org", "one address")]
    public void A_wrong_setting_stops_the_start_and_its_password_is_not_quoted(string? url, string? from, string cause)
    {
        var message = Assert.Throws<StartException>(() => MailSettings.Parse(url, from)).Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_mailto_that_is_no_plain_list_of_addresses_is_refused_and_the_watch_stays_as_it_was()
    {
        await using var server = await TestServer.StartAsync($"JmaVil:Smtp=smtp://127.0.0.1:{Loopback.FreePort()}", SmtpServer.Sender);
        static string Many(int count) => $"mailto:{string.Join(',', Enumerable.Range(0, count).Select(n => $"a{n}@example.org"))}";
        await server.WatchAsync(settings: $$"""{"url": "{{Many(20)}}"}""");

        (string Url, string Cause)[] cases =
        [
            ("mailto:a@example.org?bcc=b@example.org", "has a ?"),
            ("mailto:a@example.org%0D%0ABcc:b@example.org", "position 1"),
            ("mailto:a@example.org%0A", "position 1"),
            ("mailto:a@example.org;b@example.org", "commas"),
            ("mailto:a@example.org,当番@example.org", "position 2"),
            ("mailto:", "position 1"),
            (Many(21), "limit is 20"),
        ];
        foreach (var (url, cause) in cases)
        {
            await server.PutAsync("depots", $$"""{"product": "vil", "url": "{{url}}"}""").IsProblemAsync(422, "unusableUrl", cause);
        }

        Assert.Equal(Many(20), (string)(await server.ReadAsync())["url"]);
        await server.PutAsync("depots", """{"product": "vil", "format": "chatwork", "url": "mailto:a@example.org,b@example.org"}""")
            .IsProblemAsync(400, "invalidParameter", "format");
    }

    [Fact]
    public async Task A_server_with_no_mail_settings_names_them()
    {
        await using var server = await TestServer.StartAsync();

        await server.PutAsync("depots", """{"product": "vil", "url": "mailto:a@example.org"}""")
            .IsProblemAsync(422, "unusableUrl", "JmaVil:Smtp");
    }
}
