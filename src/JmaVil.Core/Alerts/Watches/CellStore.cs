using JmaVil.Core.Places;
using JmaVil.Core.Places.Files;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>Opens stored watches and works out their cells. It caches the cells and the parsed settings that are in use.</summary>
internal sealed class CellStore(Archive archive, MemoryBudget budget) : IDisposable
{
    /// <summary>The reason of the problem that a damaged watch gives.</summary>
    public const string DamagedWatch = "damagedWatch";

    private readonly BoundedCache<string, WatchedCells> cache = new(Math.Min(128 << 20, budget.HeapBytes / 16));

    /// <summary>Parsing the settings of 2,000 watches would take longer than judging a frame for them.</summary>
    private readonly BoundedCache<string, WatchRules> rulesBySettings = new(limit: 2 * WatchWrites.MostWatches);

    /// <summary>Null if the watch's settings are damaged.</summary>
    public WatchRules? FindRules(WatchRow watch)
    {
        if (rulesBySettings.Peek(watch.Settings) is { } cached)
        {
            return cached.Product.Id == watch.Product ? cached : null;
        }

        try
        {
            var rules = WatchRules.Of(WatchSettings.Of(watch));
            rulesBySettings.Add(watch.Settings, rules, size: 1);
            return rules;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <exception cref="ProblemException">The watch's settings are damaged.</exception>
    public WatchRules RulesOf(WatchRow watch) => FindRules(watch) ?? throw Damaged(watch.Id);

    public async Task<bool> IsDamagedAsync(WatchRow watch, CancellationToken cancel)
    {
        try
        {
            await TryOpenAsync(watch, cancel);
            return false;
        }
        catch (ProblemException problem) when (problem.Reason == DamagedWatch)
        {
            return true;
        }
    }

    /// <summary>A watch with all that is stored for it checked and unpacked. Null if its places changed after the row was read.</summary>
    /// <exception cref="ProblemException">What is stored fails a check. No other exception means damage.</exception>
    public async Task<OpenWatch?> TryOpenAsync(WatchRow watch, CancellationToken cancel)
    {
        try
        {
            var rules = RulesOf(watch);
            if (await FindAsync(watch, cancel) is { } cells)
            {
                var states = PackedStates.Unpack(watch.State, cells.Count, rules.Stages.Count, rules.Product.Grid);
                return new OpenWatch(watch, rules, cells, states);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(watch.Id);
        }

        var again = await archive.FindWatchAsync(watch.Id, cancel);
        return again?.Revision == watch.Revision ? throw Damaged(watch.Id) : null;
    }

    /// <summary>Gives a watch places.</summary>
    /// <param name="watch">The watch.</param>
    /// <param name="given">The places as they were sent.</param>
    /// <param name="list">The same, if the caller has read them already.</param>
    /// <param name="mustFitMemory">False for an import, so that no watch is lost in a move to a smaller server.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <exception cref="ProblemException">The rule has too many cells, or needs more memory than this server has.</exception>
    public (WatchChange Change, WatchedCells Cells) Cover(
        WatchRow watch, GivenPlaces given, PlaceList? list, bool mustFitMemory, CancellationToken cancel)
    {
        var own = WatchJson.Read<PlaceOptions>(given.Options);
        var rules = RulesOf(watch);
        var options = own with { RadiusKm = own.RadiusKm ?? rules.Settings.RadiusKm };
        var cells = WatchedCells.Of(list?.Options == options ? list : PlaceReader.Read(given.Body, options), rules, cancel);
        var bytes = WatchMemory.ToJudge(rules, cells);
        if (mustFitMemory)
        {
            budget.RequireRoomForQuery(bytes);
        }

        var packed = cells.Pack();
        var revision = Revision.Of(packed);
        return (new WatchChange(watch with { Places = revision }, Notices: [], (given, packed)), Keep(revision, cells));
    }

    public void Dispose()
    {
        cache.Dispose();
        rulesBySettings.Dispose();
    }

    private static ProblemException Damaged(string id) => new(
        ProblemCode.ArchiveDamaged, $"The archive's copy of the watch {UserText.Quote(id)} is damaged. Delete it, and make it again.")
    {
        Reason = DamagedWatch,
    };

    private async Task<WatchedCells?> FindAsync(WatchRow watch, CancellationToken cancel)
    {
        if (watch.Places is null)
        {
            return WatchedCells.None;
        }

        if (cache.Find(watch.Places) is { } cached)
        {
            return cached;
        }

        if (await archive.ReadCellsAsync(watch, cancel) is not { } packed)
        {
            return null;
        }

        return Revision.Of(packed) == watch.Places
            ? Keep(watch.Places, WatchedCells.Unpack(packed))
            : throw new InvalidDataException("The cells do not match their hash.");
    }

    private WatchedCells Keep(string revision, WatchedCells cells)
    {
        cache.Add(revision, cells, cells.Bytes);
        return cells;
    }
}
