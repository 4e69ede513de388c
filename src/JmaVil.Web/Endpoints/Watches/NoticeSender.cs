using JmaVil.Core.Alerts.Watches;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Sends a notice to its watch's URL.</summary>
internal sealed class NoticeSender(WebhookAddresses addresses, WebhookClient webhooks)
{
    /// <summary>The shortest secret that Standard Webhooks recommends. Shorter ones are still accepted.</summary>
    private const int RecommendedSecretBytes = 24;

    /// <summary>Refuses settings under which nothing could be delivered, and warns of doubtful ones. It makes no connection.</summary>
    public async Task CheckAsync(WatchSettings watch, Action<string> warn, CancellationToken cancel)
    {
        if (watch.Url is { } url && !await addresses.CheckAsync(url, cancel))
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
        webhooks.PostAsync(watch, WebhookPayload.Of(notice, watch, mostPlaces), cancel);
}
