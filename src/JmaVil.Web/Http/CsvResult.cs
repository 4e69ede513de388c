using System.Buffers;
using System.Text;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Http;

/// <summary>Streams a CSV answer in parts, waiting for the client between them.</summary>
internal abstract class CsvResult(string header, int parts) : IResult
{
    private const int FlushBytes = 64 * 1024;

    /// <summary>The name under which a browser saves it.</summary>
    public string? FileName { get; init; }

    /// <summary>The zone in which to write times.</summary>
    protected Zone Zone { get; private set; }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        Zone = httpContext.GetZone() ?? Zone.Utc;
        httpContext.Response.NameFile(FileName);
        httpContext.Response.ContentType = "text/csv; charset=utf-8";
        var body = httpContext.Response.BodyWriter;
        await httpContext.Response.StartAsync(httpContext.RequestAborted);
        body.Write(Encoding.UTF8.GetBytes($"{header}\n"));
        for (var part = 0; part < parts; part++)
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
