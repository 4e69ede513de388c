using System.Net;
using Microsoft.AspNetCore.HttpOverrides;
using IPNetwork = System.Net.IPNetwork;

namespace JmaVil.Web.Hosting;

/// <summary>Believes X-Forwarded-Proto, -Host and -Prefix, from the proxies that the operator names and from nobody else.</summary>
internal static class Proxies
{
    public static IPNetwork Parse(string text) =>
        IPNetwork.TryParse(text, out var network) ? network
        : IPAddress.TryParse(text, out var address) && text.AsSpan().ContainsAny('.', ':')
            ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : throw new StartException(
            $"JmaVil:TrustedProxies has {UserText.Quote(text)}. Give addresses or networks, such as 127.0.0.1,10.0.0.0/8.");

    public static void UseTrustedProxies(this WebApplication app, IReadOnlyList<IPNetwork> proxies)
    {
        if (proxies.Count == 0)
        {
            return;
        }

        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost | ForwardedHeaders.XForwardedPrefix,
        };

        // ASP.NET trusts loopback unless told not to.
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        proxies.ToList().ForEach(options.KnownIPNetworks.Add);
        app.UseForwardedHeaders(options);
    }
}
