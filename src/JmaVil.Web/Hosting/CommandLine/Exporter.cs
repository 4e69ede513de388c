using JmaVil.Core.Alerts.Watches;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Archives;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Configuration;

namespace JmaVil.Web.Hosting.CommandLine;

/// <summary>Implements <c>--export</c>: writes each message under JMA's file name, in folders that <c>--import</c> reads back.</summary>
internal sealed class Exporter(FrameCatalog catalog, FrameReader reader, Archive archive, WatchFile watches)
{
    public async Task ExportAsync(string folder, TextWriter output)
    {
        if (Product.All.All(product => catalog[product].Count == 0) && await archive.ListWatchesAsync(CancellationToken.None) is [])
        {
            throw new StartException($"--export: the archive {archive.Location} has no frames. Check --data.");
        }

        var written = 0;
        var damaged = 0;
        foreach (var entry in Product.All.SelectMany(product => catalog[product].Entries))
        {
            try
            {
                if (await reader.ReadMessageAtAsync(entry.Product, entry.Time, CancellationToken.None) is { } message)
                {
                    var path = Path.Combine(folder, entry.Product.Id, $"{entry.Time:yyyy-MM}", entry.FileName);
                    await WriteAsync(path, () => File.WriteAllBytesAsync(path, message));
                    written++;
                }
            }
            catch (ProblemException problem) when (problem.Code == ProblemCode.ArchiveDamaged)
            {
                output.WriteLine($"  left out {entry}: {problem.Message}");
                damaged++;
            }
        }

        output.WriteLine($"Exported {written:N0} frames to {folder}");
        await ExportWatchesAsync(Path.Combine(folder, WatchFile.Name), output);
        if (damaged > 0)
        {
            throw new StartException($"{damaged:N0} damaged frames were left out.");
        }
    }

    private Task ExportWatchesAsync(string path, TextWriter output) => WriteAsync(path, async () =>
    {
        if (await watches.WriteAsync(path) is var count and > 0)
        {
            output.WriteLine($"Exported {count:N0} watches to {path}, which holds their secrets");
        }
    });

    private static async Task WriteAsync(string path, Func<Task> write)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            await write();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new StartException($"--export cannot write {path}: {exception.Message}");
        }
    }
}
