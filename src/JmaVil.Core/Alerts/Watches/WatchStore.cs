using System.Security.Cryptography;
using JmaVil.Core.Places;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// Makes, changes and reads watches. A change first has the frames that are due judged, so it applies to just those that come after it.
/// </summary>
internal sealed class WatchStore(
    Archive archive, CellStore cells, WatchEvaluator evaluator, SharedMeasuresCache measures, TimeProvider clock)
{
    public const string SecretPrefix = "whsec_";

    public static ProblemException NotFound(string id) => new(
        ProblemCode.WatchNotFound,
        $"There is no watch {UserText.Quote(id)}. GET /v1/watches lists them, and PUT /v1/watches/ID makes one.");

    /// <summary>A watch as it is now, starting from a row that was read for it. Null if it has been deleted.</summary>
    public async Task<OpenWatch?> OpenAsync(WatchRow? watch, CancellationToken cancel)
    {
        while (watch is not null)
        {
            if (await cells.TryOpenAsync(watch, cancel) is { } open)
            {
                return open;
            }

            watch = await archive.FindWatchAsync(watch.Id, cancel);
        }

        return null;
    }

    public async Task<OpenWatch?> OpenAsync(string id, CancellationToken cancel) =>
        await OpenAsync(await archive.FindWatchAsync(id, cancel), cancel);

    /// <summary>Makes a watch or replaces its settings. Its places stay, and so does its secret unless another is given.</summary>
    public async Task<SavedWatch> PutAsync(string id, WatchSettings given, CancellationToken cancel)
    {
        while (true)
        {
            var old = await OpenCaughtUpAsync(id, cancel);
            var isWebhook = given.Url is not null && !MailtoUrl.Is(given.Url);
            var madeSecret = isWebhook && (given.Secret ?? old?.Settings.Secret) is null
                ? SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))
                : null;
            var settings =
                given with { Secret = given.Secret ?? old?.Settings.Secret ?? madeSecret, Token = TokenFor(given, old?.Settings) };
            var rules = WatchRules.Of(settings);
            var row = rules.ApplyTo(old?.Row.Product == given.Product ? old.Row : NewRow(id, given.Product, old?.Row));

            var change = new WatchChange(row, Notices: []);
            var covered = old?.Cells ?? WatchedCells.None;
            if (old?.Rules.CellsKey != rules.CellsKey && await archive.ReadPlacesAsync(id, cancel) is { } places)
            {
                (change, covered) = cells.Cover(row, places, list: null, mustFitMemory: true, cancel);
            }

            var (edited, dropped) = CarryStates(old, new OpenWatch(change.Watch, rules, covered, States: []), place => place);
            var logged = WatchEvent.SettingsChanged(old?.Settings, settings, dropped);
            change = change with { Watch = edited.Row, Events = RowsOf(logged, edited.Row) };
            if (await archive.TrySaveAsync(change, isNew: old is null, posts: given.Url is not null, cancel))
            {
                return new SavedWatch(edited, dropped, IsNew: old is null, madeSecret);
            }
        }
    }

    /// <summary>Replaces a watch's places. Those that it had before keep their states.</summary>
    public async Task<SavedWatch> PutPlacesAsync(string id, PlaceList list, ReadOnlyMemory<byte> body, CancellationToken cancel)
    {
        var given = new GivenPlaces(WatchJson.Write(list.Options), body.ToArray());
        while (true)
        {
            var old = await OpenCaughtUpAsync(id, cancel) ?? throw NotFound(id);
            var (change, covered) = cells.Cover(old.Row, given, list, mustFitMemory: true, cancel);
            var matched = PlaceMatching.Match(old.States, old.Cells, covered);
            int? NewPlaceOf(int place) => matched.TryGetValue(place, out var found) ? found : null;
            var (edited, dropped) = CarryStates(old, new OpenWatch(change.Watch, old.Rules, covered, States: []), NewPlaceOf);
            var isSameList = await archive.HasPlacesAsync(id, given, cancel);
            var logged = isSameList && dropped.Count == 0 ? null : WatchEvent.PlacesChanged(old, edited, dropped);
            if (await archive.SaveEachAsync([change with { Watch = edited.Row, Events = RowsOf(logged, edited.Row) }], cancel) is [_])
            {
                return new SavedWatch(edited, dropped);
            }
        }
    }

    /// <returns>Whether there was such a watch.</returns>
    public async Task<bool> DeleteAsync(string id, CancellationToken cancel)
    {
        var wasDeleted = await archive.DeleteWatchAsync(id, cancel);
        measures.Forget(id);
        return wasDeleted;
    }

    /// <summary>The edited watch with the states that it keeps of the old one, and the hits that it does not keep.</summary>
    private static (OpenWatch Edited, List<DroppedHit> Dropped) CarryStates(OpenWatch? old, OpenWatch edited, Func<int, int?> newPlaceOf)
    {
        if (old is null)
        {
            return (edited, []);
        }

        var (states, dropped) = WatchEdit.Of(old, edited, newPlaceOf);
        var row = edited.Row with { State = PackedStates.Pack(states) };
        if (row.Places != old.Row.Places || states.Count != old.States.Count)
        {
            row = row with { JudgedAtEdit = row.Judged };
        }

        return (edited with { Row = row, States = states }, dropped);
    }

    /// <summary>A stored token goes only to the server that it was given for, so that a changed URL cannot reveal it.</summary>
    private static string? TokenFor(WatchSettings given, WatchSettings? old)
    {
        static string? ServerOf(string? url) =>
            url is null || MailtoUrl.Is(url) ? null : new Uri(url).GetLeftPart(UriPartial.Authority);
        if (ChatFormat.Of(given.Format)?.TokenHeader is null)
        {
            return null;
        }

        var token = given.Token ?? (ServerOf(old?.Url) is not { } server || server == ServerOf(given.Url) ? old?.Token : null);
        return token is not null || given.Url is null ? token : throw ProblemException.InvalidParameter(
            "token is missing. Give the API token of the Chatwork account that is to post. It is kept while the url's host stays.");
    }

    private EventRow[] RowsOf(WatchEvent? logged, WatchRow watch) =>
        logged is null ? [] : [logged.ToRow(watch, clock.GetUtcNow().UtcDateTime)];

    private async Task<OpenWatch?> OpenCaughtUpAsync(string id, CancellationToken cancel)
    {
        if (await archive.FindWatchAsync(id, cancel) is { HasWorkDue: true } behind)
        {
            await evaluator.CatchUpAsync(behind.Product).WaitAsync(cancel);
        }

        return await OpenAsync(id, cancel);
    }

    /// <summary>The row of a watch that is new, or starts afresh on another product.</summary>
    private WatchRow NewRow(string id, string product, WatchRow? before)
    {
        var now = clock.GetUtcNow().UtcDateTime;
        return new WatchRow(
            id, before?.Revision ?? 0, product, Settings: "", before?.Places, Fed: now, Judged: null, IsStale: false,
            before?.LastNotice ?? 0, LastDelivery: null, State: [])
        { Created = now };
    }
}

/// <summary>A watch as a <c>PUT</c> left it.</summary>
/// <param name="Watch">The watch.</param>
/// <param name="Dropped">The hits that the edit dropped.</param>
/// <param name="IsNew">Whether the request made it.</param>
/// <param name="MadeSecret">Its secret, if the request made that.</param>
internal sealed record SavedWatch(OpenWatch Watch, List<DroppedHit> Dropped, bool IsNew = false, string? MadeSecret = null);
