using System.Threading.RateLimiting;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Endpoints.Ingest;

/// <summary>Bounds the uploads. Each is received whole before it takes a turn, so a slow one holds up no other.</summary>
internal sealed class Uploads(Ingester ingester, MemoryBudget memory) : IDisposable
{
    /// <summary>How many may be under way, whether they are received, wait or are read.</summary>
    public const int MaxUnderWay = 64;

    private const string Name = "uploads";

    /// <summary>A 1 km frame fits into this, so the live feed needs no temporary file however many others are waited for.</summary>
    private const int LeastMemoryBytes = 512 * 1024;

    private readonly ConcurrencyLimiter underWay = Limiters.Create(MaxUnderWay, waiting: 0);
    private readonly ConcurrencyLimiter turns = Limiters.Create(running: 2, waiting: MaxUnderWay);

    public int UnderWay => MaxUnderWay - (int)underWay.GetStatistics()!.CurrentAvailablePermits;

    public async Task<IngestReport> TakeAsync(HttpContext context, bool replace)
    {
        var cancel = context.RequestAborted;
        using var admission = await underWay.EnterAsync(Name, cancel);
        using var reservation = memory.Transfers.TryReserve(Spool.UsualMemoryBytes);
        using var spool = new Spool(reservation is null ? LeastMemoryBytes : Spool.UsualMemoryBytes);
        var files = await UploadedFiles.ReceiveAsync(context.Request, spool, cancel);

        using var turn = await turns.EnterAsync(Name, cancel);
        return await ingester.UploadAsync(UploadedFiles.BodyName, files, replace, cancel);
    }

    public void Dispose()
    {
        underWay.Dispose();
        turns.Dispose();
    }
}
