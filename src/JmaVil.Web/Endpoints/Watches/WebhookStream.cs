using System.Net;
using System.Net.Sockets;

namespace JmaVil.Web.Endpoints.Watches;

/// <summary>A connection to a receiver or a proxy, which can read a refusal that came before the whole post was sent.</summary>
internal sealed class WebhookStream(Socket socket) : NetworkStream(socket, ownsSocket: true)
{
    public static async Task<Stream> ConnectAsync(IPAddress[] addresses, int port, CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await EndInPoolAsync(socket.ConnectAsync(addresses, port, cancel));
            return new WebhookStream(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var reading = base.ReadAsync(buffer, cancellationToken).AsTask();
        await EndInPoolAsync(new ValueTask(reading));
        return await reading;
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            await EndInPoolAsync(base.WriteAsync(buffer, cancellationToken));
        }
        catch (IOException exception) when (PeerHungUp(exception))
        {
            // A peer may answer 407 or 413 and hang up with the body unread. HttpClient reads no answer after a failed write, so the
            // write ends quietly. The next read then gives that answer, or fails if there was none.
        }
    }

    private static bool PeerHungUp(IOException exception) => exception.InnerException is SocketException
    {
        SocketErrorCode: SocketError.ConnectionReset or SocketError.ConnectionAborted or SocketError.Shutdown,
    };

    /// <summary>
    /// Makes the caller go on in the thread pool. Under <see cref="Hosting.SocketEvents"/>, TLS and the check of a certificate would
    /// otherwise run on the threads that poll every socket, and hold up all requests.
    /// </summary>
    private static async ValueTask EndInPoolAsync(ValueTask work)
    {
        try
        {
            await work;
        }
        finally
        {
            if (!Thread.CurrentThread.IsThreadPoolThread)
            {
                await Task.Yield();
            }
        }
    }
}
