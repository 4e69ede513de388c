using System.Security.Cryptography;
using JmaVil.Core.Places;
using JmaVil.Core.Storage.Archives;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>
/// Makes, changes and reads watches. A change first has the frames that are due judged, so it applies to just those that come after it.
/// </summary>
internal sealed class WatchStore(Archive archive, CellStore cells, WatchEvaluator evaluator, TimeProvider clock)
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
    public async Task<(bool IsNew, string? MadeSecret)> PutAsync(string id, WatchSettings given, CancellationToken cancel)
    {
        while (true)
        {
            await evaluator.CatchUpAsync(cancel);
            var open = await OpenAsync(id, cancel);
            var (before, old) = (open?.Row, open?.Settings);
            var made = given.Url is not null && (given.Secret ?? old?.Secret) is null
                ? SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))
                : null;
            var settings = given with { Secret = given.Secret ?? old?.Secret ?? made, Token = TokenFor(given, old) };
            var watch = before?.Product == given.Product ? before : new WatchRow(
                id, before?.Revision ?? 0, given.Product, Settings: "", before?.Places, clock.GetUtcNow().UtcDateTime, Judged: null,
                IsStale: false, before?.LastNotice ?? 0, LastDelivery: null, State: []);
            watch = watch with { Settings = WatchJson.Write(settings), StaleMinutes = given.StaleMinutes };
            if (old?.MeasuresKey() != given.MeasuresKey())
            {
                watch = watch with { State = [] };
            }

            var change = new WatchChange(watch, Notices: []);
            if (old?.CellsKey() != given.CellsKey() && await archive.ReadPlacesAsync(id, cancel) is { } places)
            {
                change = cells.Cover(watch, places, list: null, mustFitMemory: true, cancel).Change;
            }

            if (await archive.TrySaveAsync(change, isNew: before is null, posts: given.Url is not null, cancel))
            {
                return (before is null, made);
            }
        }
    }

    /// <summary>Replaces a watch's places. Those that it had before keep their states.</summary>
    public async Task<WatchedCells> PutPlacesAsync(string id, PlaceList list, ReadOnlyMemory<byte> body, CancellationToken cancel)
    {
        var given = new GivenPlaces(WatchJson.Write(list.Options), body.ToArray());
        while (true)
        {
            await evaluator.CatchUpAsync(cancel);
            var open = await OpenAsync(id, cancel) ?? throw NotFound(id);
            var (change, made) = cells.Cover(open.Row, given, list, mustFitMemory: true, cancel);
            var carried = change.Watch with { State = PackedStates.Pack(PlaceMatching.Carry(open.States, open.Cells, made)) };
            if (await archive.SaveEachAsync([change with { Watch = carried }], cancel) is [_])
            {
                return made;
            }
        }
    }

    /// <summary>A stored token goes only to the server that it was given for, so that a changed URL cannot reveal it.</summary>
    private static string? TokenFor(WatchSettings given, WatchSettings? old)
    {
        static string? ServerOf(string? url) => url is null ? null : new Uri(url).GetLeftPart(UriPartial.Authority);
        if (ChatFormat.Of(given.Format)?.TokenHeader is null)
        {
            return null;
        }

        var token = given.Token ?? (ServerOf(old?.Url) is not { } server || server == ServerOf(given.Url) ? old?.Token : null);
        return token is not null || given.Url is null ? token : throw ProblemException.InvalidParameter(
            "token is missing. Give the API token of the Chatwork account that is to post. It is kept while the url's host stays.");
    }
}
