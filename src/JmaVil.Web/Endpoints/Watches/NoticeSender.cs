using JmaVil.Core.Alerts.Watches;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Sends a notice to its watch's URL: by mail for a <c>mailto:</c>, and otherwise as a webhook.</summary>
internal sealed class NoticeSender(WebhookAddresses addresses, WebhookClient webhooks, MailClient mail)
{
    /// <summary>The shortest secret that Standard Webhooks recommends. Shorter ones are still accepted.</summary>
    private const int RecommendedSecretBytes = 24;

    /// <summary>The longest that an attempt can take.</summary>
    public static TimeSpan TimeoutFor(WatchSettings watch) => MailtoUrl.Is(watch.Url) ? MailClient.Timeout : WebhookClient.Timeout;

    /// <summary>Refuses settings under which nothing could be delivered, and warns of doubtful ones. It makes no connection.</summary>
    public async Task CheckAsync(WatchSettings watch, Action<string> warn, CancellationToken cancel)
    {
        if (MailtoUrl.Is(watch.Url))
        {
            mail.Check(watch.Url);
            if (watch.Format is not (NoticeFormat.Json or NoticeFormat.Text))
            {
                throw ProblemException.InvalidParameter("format names a chat service, but url is a mailto:. Leave format out.");
            }
        }
        else if (watch.Url is { } url && !await addresses.CheckAsync(url, cancel))
        {
            warn("The url's host could not be looked up. Check its spelling, and try it with the watch's /test.");
        }

        var base64 = watch.Secret?[WatchStore.SecretPrefix.Length..];
        if (base64 is not null && Convert.FromBase64String(base64).Length < RecommendedSecretBytes)
        {
            warn($"The secret is shorter than the {RecommendedSecretBytes} bytes that Standard Webhooks recommends. Give a longer one.");
        }
    }

    /// <param name="watch">Settings that have a URL.</param>
    /// <param name="notice">The notice as JSON.</param>
    /// <param name="mostPlaces">The number of places to cut it to, if the receiver found it too large.</param>
    /// <param name="cancel">Ends the attempt without a result.</param>
    public Task<Delivery> SendAsync(WatchSettings watch, byte[] notice, int? mostPlaces, CancellationToken cancel) =>
        MailtoUrl.Is(watch.Url)
            ? mail.SendAsync(watch, Notice.Read(notice), cancel)
            : webhooks.PostAsync(watch, WebhookPayload.Of(notice, watch, mostPlaces), cancel);
}
