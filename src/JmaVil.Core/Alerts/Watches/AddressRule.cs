using System.Net;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Which addresses a notice may be posted to: those of the public internet, and those that the operator lists.</summary>
internal static class AddressRule
{
    private static readonly IPNetwork[] NotPublic = Array.ConvertAll(
        [
            "0.0.0.0/8", // This host
            "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", // Private
            "100.64.0.0/10", // Shared by carriers, clouds and VPNs
            "127.0.0.0/8", // Loopback
            "169.254.0.0/16", // Link-local
            "168.63.129.16/32", // Azure's agent on each host
            "192.0.0.0/24", "198.18.0.0/15", // Protocol assignments, and benchmarking
            "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", "2001:db8::/32", "3fff::/20", // For examples, yet used privately
            "224.0.0.0/3", // Multicast, reserved and broadcast
            "2001::/32", // Teredo, which hides an IPv4 address
        ],
        (string network) => IPNetwork.Parse(network));

    /// <summary>All else in IPv6 is loopback, link-local, unique local, multicast or unassigned.</summary>
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    /// <summary>The IPv6 prefixes that an IPv4 address follows: mapped, NAT64 and 6to4.</summary>
    private static readonly byte[][] Ipv4Prefixes =
        [[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff], [0, 0x64, 0xff, 0x9b, 0, 0, 0, 0, 0, 0, 0, 0], [0x20, 0x02]];

    /// <summary>Endings that are reserved or customary for the names of private networks.</summary>
    private static readonly string[] PrivateEndings = ["local", "localdomain", "internal", "intranet", "lan", "corp", "home", "arpa"];

    /// <summary>Whether a host has the form of a public name. One that ends in a number is an IP address in another notation.</summary>
    public static bool MayBePublic(string host) =>
        host.TrimEnd('.').Split('.') is [_, .., [var first, ..] ending]
        && char.IsAsciiLetter(first) && !PrivateEndings.Contains(ending, StringComparer.OrdinalIgnoreCase);

    public static bool Allows(IPAddress address, IReadOnlyList<IPNetwork> listed)
    {
        if (listed.Any(network => network.Contains(address)))
        {
            return true;
        }

        var bytes = address.GetAddressBytes();
        if (bytes.Length > 4 && Array.Find(Ipv4Prefixes, each => bytes.AsSpan().StartsWith(each)) is { } prefix)
        {
            return Allows(new IPAddress(bytes.AsSpan(prefix.Length, 4)), listed);
        }

        return (bytes.Length == 4 || GlobalUnicast.Contains(address)) && !NotPublic.Any(network => network.Contains(address));
    }
}
