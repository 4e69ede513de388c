using System.Buffers;
using System.Text;

namespace JmaVil.Web.Http;

/// <summary>Streams a CSV answer in parts, waiting for the client between them.</summary>
internal abstract class CsvResult(string header, int parts) : IResult
{
    private const int FlushBytes = 64 * 1024;

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = "text/csv; charset=utf-8";
        var body = httpContext.Response.BodyWriter;
        await httpContext.Response.StartAsync(httpContext.RequestAborted);
        body.Write(Encoding.UTF8.GetBytes($"{header}\n"));
        for (var part = 0; part < parts && !HttpMethods.IsHead(httpContext.Request.Method); part++)
        {
            WritePart(part, body);
            if (body.UnflushedBytes > FlushBytes)
            {
                await body.FlushAsync(httpContext.RequestAborted);
            }
        }
    }

    protected abstract void WritePart(int part, IBufferWriter<byte> body);
}
