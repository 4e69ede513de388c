using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace JmaVil.Tests.Operations;

/// <summary>The network between a server and its database. It can fall silent as a pulled cable does, and close nothing.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> sockets = [];
    private volatile byte[]? lastWords;
    private volatile bool isSilent;

    public Relay(int targetPort)
    {
        listener.Start();
        _ = AcceptAsync(targetPort);
    }

    public string Address => $"{listener.LocalEndpoint}";

    public bool IsSilent { get => isSilent; set => isSilent = value; }

    /// <summary>Falls silent where the server sends these words. What comes before them still arrives.</summary>
    public void FallSilentAt(string words) => lastWords = Encoding.ASCII.GetBytes(words);

    public void Dispose()
    {
        listener.Dispose();
        sockets.ToList().ForEach(socket => socket.Dispose());
    }

    private async Task AcceptAsync(int targetPort)
    {
        while (true)
        {
            var near = await listener.AcceptTcpClientAsync();
            var far = new TcpClient("127.0.0.1", targetPort) { NoDelay = near.NoDelay = true };
            sockets.Add(near);
            sockets.Add(far);
            _ = (PassAsync(near.GetStream(), far.GetStream(), isFromServer: true), PassAsync(far.GetStream(), near.GetStream(), false));
        }
    }

    private async Task PassAsync(NetworkStream from, NetworkStream to, bool isFromServer)
    {
        var buffer = new byte[64 * 1024];
        while (await from.ReadAsync(buffer) is var count and > 0 && !isSilent)
        {
            var cut = isFromServer && lastWords is { } words ? buffer.AsSpan(0, count).IndexOf(words) : -1;
            isSilent |= cut >= 0;
            await to.WriteAsync(buffer.AsMemory(0, cut < 0 ? count : cut));
        }

        if (!isSilent)
        {
            to.Socket.Shutdown(SocketShutdown.Send);
        }
    }
}
