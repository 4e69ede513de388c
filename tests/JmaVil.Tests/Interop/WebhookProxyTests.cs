using System.Net;
using System.Net.Sockets;
using JmaVil.Core.Alerts.Watches;
using static JmaVil.Testing.Watching;

namespace JmaVil.Tests.Interop;

/// <summary>Notices through a real tinyproxy on loopback.</summary>
[Slow]
public sealed class WebhookProxyTests : IDisposable
{
    private const string Login = "radar:pass-word.1";

    private readonly Scratch scratch = new();
    private readonly Receiver receiver = new();
    private readonly int port = Loopback.FreePort();

    public void Dispose()
    {
        receiver.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task A_large_notice_goes_through_a_proxy_that_asks_for_a_password_which_the_receiver_never_sees()
    {
        using var proxy = await StartProxyAsync();
        await using var server = await StartServerAsync("radar:pass%2Dword.1", Receiver.Allowed);
        var made = await server.WatchAsync(receiver, places: $"mesh\n{string.Concat(Enumerable.Repeat("53394611\n", 50_000))}");

        await server.StoreAsync(Scene(Clock().Now(), Strong));

        Assert.Null((string)(await server.TriedAtAsync(Clock().Now()))["error"]);
        var post = Assert.Single(receiver.Posts);
        Assert.Contains("tinyproxy", post.Headers["Via"], StringComparison.Ordinal);
        Assert.Equal((true, false), (post.IsSignedWith((string)made["secret"]), post.Headers.ContainsKey("Proxy-Authorization")));
    }

    [Fact]
    public async Task An_https_url_is_tunnelled_and_TLS_begins_with_the_receiver()
    {
        using var proxy = await StartProxyAsync();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        await using var server = await StartServerAsync(Login, Receiver.Allowed);
        await server.WatchAsync(settings: $$"""{"url": "https://{{listener.LocalEndpoint}}/hook"}""");

        var test = server.TestWatchAsync();
        var first = new byte[1];
        using (var connection = await listener.AcceptTcpClientAsync().WaitAsync(Soon.Deadline))
        {
            await connection.GetStream().ReadExactlyAsync(first);
        }

        const byte handshake = 22;
        Assert.Equal(handshake, first[0]);
        Assert.Contains("TLS with the receiver failed", (string)(await test)["error"], StringComparison.Ordinal);
        await Soon.TrueAsync(() => proxy.Output.Contains($"CONNECT {listener.LocalEndpoint}", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("http")]
    [InlineData("https")]
    public async Task A_proxy_that_is_down_or_wants_a_password_is_named_as_the_cause(string scheme)
    {
        await using var server = await TestServer.StartAsync(Receiver.Allowed, $"JmaVil:WebhookProxy=http://127.0.0.1:{port}");
        await server.WatchAsync(settings: $$"""{"url": "{{scheme}}{{receiver.Url["http".Length..]}}"}""");

        Assert.Equal("No connection to the proxy could be made.", (string)(await server.TestWatchAsync())["error"]);
        using var proxy = await StartProxyAsync();
        Assert.Contains("password in JmaVil:WebhookProxy", (string)(await server.TestWatchAsync())["error"], StringComparison.Ordinal);
        Assert.Empty(receiver.Posts);
    }

    [Fact]
    public async Task The_rule_on_addresses_holds_for_the_receiver_when_a_watch_is_made_and_at_each_post()
    {
        using var proxy = await StartProxyAsync();
        var archive = $"JmaVil:DataDirectory={scratch["data"]}";
        await using (var allowing = await StartServerAsync(Login, archive, Receiver.Allowed))
        {
            await allowing.WatchAsync(receiver);
        }

        await using var strict = await StartServerAsync(Login, archive);

        await strict.PutAsync("other", $$"""{"product": "vil", "url": "{{receiver.Url}}"}""").IsProblemAsync(422, "unusableUrl");
        Assert.Contains("JmaVil:WebhookNetworks", (string)(await strict.TestWatchAsync())["error"], StringComparison.Ordinal);
        Assert.Empty(receiver.Posts);
    }

    [Theory]
    [InlineData("hooks.example.org", true)]
    [InlineData("hooks.example.org.", true)]
    [InlineData("payroll", false)]
    [InlineData("files.Corp", false)]
    [InlineData("printer.local.", false)]
    [InlineData("127.0.0.0x1.", false)]
    public void Only_a_name_that_could_be_public_is_left_for_the_proxy_to_look_up(string host, bool expected) =>
        Assert.Equal(expected, AddressRule.MayBePublic(host));

    private Task<TestServer> StartServerAsync(string login, params string[] settings) =>
        TestServer.StartAsync(Clock(), [$"JmaVil:WebhookProxy=http://{login}@127.0.0.1:{port}", .. settings]);

    private async Task<Child> StartProxyAsync()
    {
        var configuration = $"Listen 127.0.0.1\nPort {port}\nTimeout 60\nLogLevel Info\nBasicAuth {Login.Replace(':', ' ')}\n";
        var proxy = new Child(Needs.Program("tinyproxy"), ["-d", "-c", scratch.Write("tinyproxy.conf", configuration)]);
        await Soon.TrueAsync(() => proxy.HasExited || proxy.Output.Contains("Accepting connections", StringComparison.Ordinal));
        Assert.False(proxy.HasExited, proxy.Output);
        return proxy;
    }
}
