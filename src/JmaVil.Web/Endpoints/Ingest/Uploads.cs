using System.Threading.RateLimiting;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Ingest;

namespace JmaVil.Web.Endpoints.Ingest;

/// <summary>Limits concurrent uploads. Each is received in full before it waits for a permit, so a slow client delays no other.</summary>
internal sealed class Uploads(Ingester ingester, MemoryBudget memory) : IDisposable
{
    /// <summary>The most uploads in progress, whether they are being received, queued or ingested.</summary>
    public const int MaxInProgress = 64;

    private const string Name = "uploads";

    /// <summary>A 1 km frame fits into this, so the live feed needs no temporary file however many others are waited for.</summary>
    private const int LeastMemoryBytes = 512 * 1024;

    private readonly ConcurrencyLimiter inProgress = Limiters.Create(MaxInProgress, waiting: 0);
    private readonly ConcurrencyLimiter ingesting = Limiters.Create(running: 2, waiting: MaxInProgress);

    public int InProgress => MaxInProgress - (int)inProgress.GetStatistics()!.CurrentAvailablePermits;

    public async Task<IngestReport> TakeAsync(HttpContext context, bool replace)
    {
        var cancel = context.RequestAborted;
        using var admission = await inProgress.EnterAsync(Name, cancel);
        using var reservation = memory.Transfers.TryReserve(SpillBuffer.UsualMemoryBytes);
        using var spill = new SpillBuffer(reservation is null ? LeastMemoryBytes : SpillBuffer.UsualMemoryBytes);
        var files = await UploadedFiles.ReceiveAsync(context.Request, spill, cancel);

        using var permit = await ingesting.EnterAsync(Name, cancel);
        return await ingester.UploadAsync(UploadedFiles.BodyName, files, replace, cancel);
    }

    public void Dispose()
    {
        inProgress.Dispose();
        ingesting.Dispose();
    }
}
