using System.Net;
using System.Net.Sockets;
using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>Looks up the hosts of users' URLs, and checks their addresses against the <see cref="AddressRule"/>.</summary>
internal sealed class WebhookAddresses(Settings settings)
{
    private static readonly TimeSpan LookUpTimeout = TimeSpan.FromSeconds(5);

    private readonly SingleFlight<IPAddress[]> lookUps = new();

    /// <summary>Refuses a URL that nothing could be posted to. It makes no connection.</summary>
    /// <returns>False if its host could not be looked up, and no proxy is there to do so.</returns>
    public async Task<bool> CheckAsync(string text, CancellationToken cancel)
    {
        if (text.Length > 4000 || !Uri.TryCreate(text, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw Unusable("must be an http or https URL of up to 4,000 characters, such as https://example.org/hook.");
        }

        if (url.UserInfo.Length > 0)
        {
            throw Unusable("has a user name, which would not be sent. Put a token in its path or query, or verify the signature.");
        }

        try
        {
            if (settings.WebhookProxy is null)
            {
                await AllowedAsync(url.IdnHost, cancel).WaitAsync(LookUpTimeout, cancel);
            }
            else
            {
                await RequireAllowedByProxyAsync(url.IdnHost, cancel);
            }

            return true;
        }
        catch (Exception exception) when (exception is ArgumentException or UriFormatException)
        {
            throw Unusable("has no valid host name. Check its spelling.");
        }
        catch (Exception exception) when (exception is SocketException or TimeoutException)
        {
            return false;
        }
    }

    /// <summary>Those of a receiver's addresses that may be connected to. If there are none, it is refused.</summary>
    public async Task<IPAddress[]> AllowedAsync(string host, CancellationToken cancel) =>
        Array.FindAll(await LookUpAsync(host, cancel), IsAllowed) is [_, ..] allowed ? allowed : throw NotAllowed();

    /// <summary>
    /// A proxy chooses among a receiver's addresses, so all must be allowed. Networks behind a proxy often cannot look up the
    /// internet's names, so a name that is unknown here is left to the proxy if it could be a public one.
    /// </summary>
    public async Task RequireAllowedByProxyAsync(string host, CancellationToken cancel)
    {
        bool isAllowed;
        try
        {
            isAllowed = Array.TrueForAll(await LookUpAsync(host, cancel).WaitAsync(LookUpTimeout, cancel), IsAllowed);
        }
        catch (Exception exception) when (exception is SocketException or TimeoutException)
        {
            isAllowed = AddressRule.MayBePublic(host);
        }

        if (!isAllowed)
        {
            throw NotAllowed();
        }
    }

    public async Task<IPAddress[]> LookUpAsync(string host, CancellationToken cancel)
    {
        if (IPAddress.TryParse(host, out var literal))
        {
            return [literal];
        }

        // RFC 6761 makes every name under localhost loopback, with no look-up.
        if ($".{host}".TrimEnd('.').EndsWith(".localhost", StringComparison.OrdinalIgnoreCase))
        {
            return [IPAddress.Loopback, IPAddress.IPv6Loopback];
        }

        // A look-up blocks its thread, so silent name servers would otherwise use up the pool that uploads need.
        return await lookUps.JoinAsync(host, _ => Task.Factory.StartNew(
            () => Dns.GetHostAddresses(host), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default), cancel);
    }

    private static ProblemException Unusable(string cause) => new(ProblemCode.UnusableUrl, $"url {cause}");

    private static ProblemException NotAllowed() => Unusable(
        "leads to a loopback, private or link-local address. To allow that, list its network in the setting JmaVil:WebhookNetworks.");

    private bool IsAllowed(IPAddress address) => AddressRule.Allows(address, settings.WebhookNetworks);
}
