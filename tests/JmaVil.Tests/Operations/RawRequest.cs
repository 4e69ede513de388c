using System.Net.Sockets;
using System.Text;

namespace JmaVil.Tests.Operations;

/// <summary>A POST whose body is sent only when the test says so, or never.</summary>
internal sealed class RawRequest : IDisposable
{
    private readonly TcpClient client;

    public RawRequest(Api server, string path, long length, string? key = Api.Key, bool waitsForContinue = false)
    {
        client = new TcpClient(server.Http.BaseAddress.Host, server.Http.BaseAddress.Port);
        Send(Encoding.ASCII.GetBytes(
            $"POST /{path} HTTP/1.1\r\nHost: test\r\nConnection: close\r\nAuthorization: Bearer {key}\r\nContent-Length: {length}\r\n" +
            (waitsForContinue ? "Expect: 100-continue\r\n\r\n" : "\r\n")));
    }

    public void Send(byte[] bytes) => client.GetStream().Write(bytes);

    /// <summary>Reads until the words arrive, and gives all that came.</summary>
    public async Task<string> ReadUntilAsync(string words)
    {
        var (text, buffer) = ("", new byte[4096]);
        while (!text.Contains(words, StringComparison.Ordinal))
        {
            var count = await client.GetStream().ReadAsync(buffer).AsTask().WaitAsync(Soon.Deadline);
            Assert.True(count > 0, $"The answer lacks '{words}': {text}");
            text += Encoding.UTF8.GetString(buffer, 0, count);
        }

        return text;
    }

    public void Dispose() => client.Dispose();
}
