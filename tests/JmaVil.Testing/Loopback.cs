using System.Net;
using System.Net.Sockets;

namespace JmaVil.Testing;

internal static class Loopback
{
    // Below the range from which the system gives ports to connections, so that none of those takes it meanwhile.
    private static int last = 20_000 + (Environment.ProcessId % 100 * 100);

    /// <summary>For a program that cannot be told to choose its own port, or must come back on the same one.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref last);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException) when (port < 32_000)
            {
                // Taken. Try the next.
            }
        }
    }
}
