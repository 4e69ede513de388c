using System.Text.Json;
using JmaVil.Core.Places;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>The file of an export that carries the watches, with their secrets, places, states, notices and logs.</summary>
internal sealed class WatchFile(Archive archive, CellStore cells, WatchEvaluator evaluator, TimeProvider clock)
{
    public const string Name = "jmavil-watches.json";

    /// <summary>Writes the file, readable by its owner alone, or removes an earlier one if there are no watches.</summary>
    /// <returns>The number of watches written.</returns>
    public async Task<int> WriteAsync(string path)
    {
        // Due frames are judged first, since the archive that imports them would never judge them.
        await evaluator.CatchUpAsync(CancellationToken.None);
        var watches = await archive.ListWatchesAsync(CancellationToken.None);
        var written = 0;

        // An existing file is deleted first, since overwriting it would keep its permissions.
        File.Delete(path);
        if (watches.Count == 0)
        {
            return 0;
        }

        await using var file = PrivateFile.Create(path);
        await JsonSerializer.SerializeAsync(file, EachAsync(), WatchJson.Options);
        return written;

        async IAsyncEnumerable<WholeWatch> EachAsync()
        {
            foreach (var watch in watches)
            {
                if (await archive.ReadWholeAsync(watch.Id, CancellationToken.None) is { } whole)
                {
                    written++;
                    yield return whole;
                }
            }
        }
    }

    /// <summary>Imports each watch in one transaction, and restarts its stale timer. An existing id is skipped or replaced.</summary>
    /// <exception cref="ProblemException">The file is damaged or cannot be read. The watches before the fault are stored.</exception>
    public async Task ReadAsync(string path, bool replace, Action<string, bool> onRead)
    {
        try
        {
            await using var file = File.OpenRead(path);
            await foreach (var whole in JsonSerializer.DeserializeAsyncEnumerable<WholeWatch>(file, WatchJson.Options))
            {
                var change = ToChange(whole ?? throw new JsonException());
                onRead(whole.Watch.Id, await archive.TryRestoreAsync(change, replace, CancellationToken.None));
            }
        }
        catch (Exception exception) when (exception is JsonException or InvalidDataException)
        {
            // The cause is left out, since it may quote a secret.
            throw ProblemException.InvalidBody("It is damaged or cut short. Export the watches again.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw ProblemException.InvalidBody($"It cannot be read: {exception.Message} Only the user who exported it may read it.");
        }
    }

    private WatchChange ToChange(WholeWatch whole)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        var rules = WatchRules.Of(WatchSettings.Of(whole.Watch));
        var watch = rules.ApplyTo(whole.Watch) with { Places = null, Fed = whole.Watch.IsStale ? whole.Watch.Fed : now };
        if (watch.Created is null)
        {
            watch = watch with { Created = now, JudgedAtEdit = watch.Judged };
        }

        var (change, places) = whole.Places is { } given
            ? Cover(watch, given)
            : (new WatchChange(watch, Notices: []), WatchedCells.None);

        // Unpacking checks the states against the places.
        PackedStates.Unpack(watch.State, places.Count, rules.Stages.Count, rules.Product.Grid);
        return change with { Notices = whole.Notices, Events = whole.Events ?? [] };
    }

    /// <summary>Version 1.1 took a list whose column says that it is on the Tokyo datum. Such a list is converted, and not lost.</summary>
    private (WatchChange Change, WatchedCells Cells) Cover(WatchRow watch, GivenPlaces given)
    {
        try
        {
            return cells.Cover(watch, given, list: null, mustFitMemory: false, CancellationToken.None);
        }
        catch (ProblemException problem) when (problem.Reason == "tokyoDatum")
        {
            var converting = WatchJson.Read<PlaceOptions>(given.Options) with { IsTokyoDatum = true };
            return cells.Cover(
                watch, given with { Options = WatchJson.Write(converting) }, list: null, mustFitMemory: false, CancellationToken.None);
        }
    }
}
