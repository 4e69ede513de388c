using System.Net;
using JmaVil.Core.Alerts.Watches;

namespace JmaVil.Tests.Core;

/// <summary>These are values alone. Nothing connects to any of them.</summary>
public class AddressRuleTests
{
    [Theory]
    [InlineData("0.0.0.0 127.0.0.1 127.255.255.255 :: ::1")]
    [InlineData("10.0.0.0 10.255.255.255 172.16.0.0 172.31.255.255 192.168.0.0 192.168.255.255 100.64.0.0 100.127.255.255")]
    [InlineData("169.254.0.0 169.254.169.254 168.63.129.16 fe80::1 fe80::1%2 fc00::1 fd00:ec2::254 fec0::1")]
    [InlineData("224.0.0.1 240.0.0.1 255.255.255.255 ff02::1 192.0.0.192 198.18.0.1")]
    [InlineData("192.0.2.1 198.51.100.1 203.0.113.1 2001:db8::1 3fff::1")]
    [InlineData("::ffff:127.0.0.1 ::ffff:10.0.0.1 ::127.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a9fe:a9fe:: 2001:0:1::1")]
    public void An_address_that_is_not_public_is_refused_however_it_is_written(string addresses) =>
        Assert.DoesNotContain(addresses.Split(' '), address => Allows(address));

    [Theory]
    [InlineData("9.255.255.255 11.0.0.0 126.255.255.255 128.0.0.0 172.15.255.255 172.32.0.0 192.167.255.255 192.169.0.0")]
    [InlineData("100.63.255.255 100.128.0.0 169.253.255.255 169.255.0.0 223.255.255.255")]
    [InlineData("2400::1 ::ffff:11.0.0.1 64:ff9b::11.0.0.1 2002:b00:1::")]
    public void The_public_addresses_beside_those_are_allowed(string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.True(Allows(address)));

    [Theory]
    [InlineData("127.0.0.1", true)]
    [InlineData("::ffff:127.0.0.1", true)]
    [InlineData("10.200.0.1", true)]
    [InlineData("fd00::5", true)]
    [InlineData("11.0.0.1", true)]
    [InlineData("127.0.0.2", false)]
    [InlineData("::1", false)]
    [InlineData("169.254.169.254", false)]
    public void A_listed_network_is_allowed_too_and_no_other(string address, bool isAllowed) =>
        Assert.Equal(isAllowed, Allows(address, "127.0.0.1/32", "10.0.0.0/8", "fd00::/64"));

    private static bool Allows(string address, params string[] listed) =>
        AddressRule.Allows(IPAddress.Parse(address), [.. listed.Select(network => IPNetwork.Parse(network))]);
}
