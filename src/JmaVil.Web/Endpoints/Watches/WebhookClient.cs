using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Web.Configuration;
using StandardWebhooks;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Posts to users' URLs, signed as Standard Webhooks specifies, and only to addresses that are allowed.</summary>
internal sealed class WebhookClient : IDisposable
{
    /// <summary>Standard Webhooks recommends 15 to 30 s.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);

    private const string ProxyRefusedLogin = "The proxy answered 407. Check the user and password in JmaVil:WebhookProxy.";

    private readonly WebhookAddresses addresses;
    private readonly TimeProvider clock;
    private readonly HttpClient http;
    private readonly bool hasProxy;

    public WebhookClient(Settings settings, WebhookAddresses addresses, TimeProvider clock)
    {
        (this.addresses, this.clock, hasProxy) = (addresses, clock, settings.WebhookProxy is not null);

        // A redirect, or a proxy from the environment, would bypass the check of addresses.
        http = new HttpClient(new SocketsHttpHandler
        {
            ConnectCallback = ConnectAsync,
            ConnectTimeout = Timeout,
            UseProxy = hasProxy,
            Proxy = settings.WebhookProxy is { } proxy ? ProxyAt(proxy) : null,
            AllowAutoRedirect = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            MaxResponseHeadersLength = 32,
            MaxResponseDrainSize = 32 << 10,
        });
        http.DefaultRequestHeaders.UserAgent.ParseAdd($"JmaVil/{Release.Version}");
    }

    /// <summary>A failure is returned, not thrown. Its message never quotes the URL or the reply's body.</summary>
    public async Task<Delivery> PostAsync(WatchSettings watch, WebhookPayload payload, CancellationToken cancel)
    {
        var now = clock.GetUtcNow();
        using var request = RequestFor(watch, payload, now);
        using var late = new CancellationTokenSource(Timeout, clock);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel, late.Token);
        Delivery Ended(int? status, string? error) => new(payload.Id, now.UtcDateTime, Delivered: error is null, status, error);
        try
        {
            if (hasProxy)
            {
                await addresses.RequireAllowedByProxyAsync(request.RequestUri!.IdnHost, limit.Token);
            }

            using var reply = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, limit.Token);
            var header = reply.IsSuccessStatusCode ? null : reply.Headers.RetryAfter;
            var retryAfter = RetryAfter.TimeOf(header, request.RequestUri!, watch.Format, clock.GetUtcNow());
            return Ended((int)reply.StatusCode, Describe((int)reply.StatusCode)) with { RetryAfter = retryAfter };
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return Ended(status: null, $"The receiver did not answer within {Timeout.TotalSeconds} s.");
        }
        catch (HttpRequestException exception)
        {
            return Ended(status: null, Describe(exception));
        }
        catch (ProblemException refusal)
        {
            return Ended(status: null, $"The {refusal.Message}");
        }
    }

    public void Dispose() => http.Dispose();

    private static WebProxy ProxyAt(Uri url) => new($"{url.Scheme}://{url.Authority}") { Credentials = UrlLogin.Of(url) };

    private static HttpRequestMessage RequestFor(WatchSettings watch, WebhookPayload payload, DateTimeOffset now)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, watch.Url)
        {
            Content = new ByteArrayContent(payload.Body) { Headers = { ContentType = new MediaTypeHeaderValue(payload.MediaType) } },
            Headers =
            {
                { "webhook-id", payload.Id },
                { "webhook-timestamp", now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture) },
                { "webhook-signature", new StandardWebhook(watch.Secret!).Sign(payload.Id, now, Encoding.UTF8.GetString(payload.Body)) },
            },
        };
        if (ChatFormat.Of(watch.Format)?.TokenHeader is { } header)
        {
            request.Headers.Add(header, watch.Token);
        }

        return request;
    }

    private string? Describe(int status) => status switch
    {
        >= 200 and < 300 => null,
        >= 300 and < 400 => $"The receiver answered {status}, and redirects are not followed. Give the final URL.",
        407 when hasProxy => ProxyRefusedLogin,
        410 => "The receiver answered 410, which says that its URL is gone.",
        _ => $"The receiver{(hasProxy ? " or the proxy" : "")} answered {status}.",
    };

    private string Describe(HttpRequestException exception)
    {
        var peer = hasProxy ? "proxy" : "receiver";
        return exception switch
        {
            { InnerException: ProblemException refusal } => $"The {refusal.Message}",
            { StatusCode: HttpStatusCode.ProxyAuthenticationRequired } => ProxyRefusedLogin,
            { HttpRequestError: HttpRequestError.ProxyTunnelError } =>
                $"The proxy answered {(int?)exception.StatusCode}, and did not connect to the receiver.",
            { HttpRequestError: HttpRequestError.NameResolutionError } => $"The {peer}'s name could not be looked up.",
            { HttpRequestError: HttpRequestError.ConnectionError } => $"No connection to the {peer} could be made.",
            { HttpRequestError: HttpRequestError.SecureConnectionError } => "TLS with the receiver failed. Check its certificate.",
            _ => "The receiver's reply was cut short, too large, or not HTTP.",
        };
    }

    /// <summary>With a proxy every connection goes to it, and its address is the operator's choice.</summary>
    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancel)
    {
        var host = context.DnsEndPoint.Host;
        var found = hasProxy ? await addresses.LookUpAsync(host, cancel) : await addresses.AllowedAsync(host, cancel);
        return await WebhookStream.ConnectAsync(found, context.DnsEndPoint.Port, cancel);
    }
}
