using System.Net;
using System.Net.Sockets;

namespace JmaVil.Tests.Operations;

/// <summary>Stands where Docker's name server would: it answers every question with the addresses that it is given (RFC 1035).</summary>
internal sealed class NameServer : IDisposable
{
    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));

    public NameServer() => _ = AnswerAsync();

    public string Address => $"{socket.Client.LocalEndPoint}";

    public string[] Hosts { get; set; } = [];

    public void Dispose() => socket.Dispose();

    private async Task AnswerAsync()
    {
        while (true)
        {
            var (asked, hosts) = (await socket.ReceiveAsync(), Hosts);

            // The question's name, type A, class IN, Docker's 600 s to live, and 4 bytes of address.
            byte[] record = [0xC0, 12, 0, 1, 0, 1, 0, 0, 2, 88, 0, 4];
            byte[] answer =
            [
                .. asked.Buffer.With(2, 0x81, 0x80).With(7, (byte)hosts.Length),
                .. hosts.SelectMany(host => record.Concat(IPAddress.Parse(host).GetAddressBytes())),
            ];
            await socket.SendAsync(answer, asked.RemoteEndPoint);
        }
    }
}
