using System.Net;
using System.Net.Sockets;

namespace JmaVil.Web.Watches;

/// <summary>
/// A connection whose user always goes on in the thread pool. Under <see cref="Hosting.SocketEvents"/>, TLS and the check of a certificate
/// would otherwise run on the threads that poll every socket, and hold up all requests.
/// </summary>
internal sealed class PoolStream(Socket socket) : NetworkStream(socket, ownsSocket: true)
{
    public static async Task<Stream> ConnectAsync(IPAddress[] addresses, int port, CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await EndInPoolAsync(socket.ConnectAsync(addresses, port, cancel));
            return new PoolStream(socket);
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

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        EndInPoolAsync(base.WriteAsync(buffer, cancellationToken));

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
