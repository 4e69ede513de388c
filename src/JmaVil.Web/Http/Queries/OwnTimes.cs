using JmaVil.Core.Measures;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Runtime.Caching;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Http.Queries;

/// <summary>What one place's own time resolved to.</summary>
/// <param name="Resolved">It has no frames if none is stored for that time, or if there is a problem.</param>
/// <param name="Problem">Why the place has no time.</param>
internal sealed record OwnTime(ResolvedSelection Resolved, string? Problem = null)
{
    public DateTime? Time => Problem is null ? Resolved.Entry.Time : null;

    public string? Measure => Problem is null ? Resolved.Measure.Id : null;

    /// <summary>For a total whose span cuts through a frame, the nearest span that cuts none.</summary>
    public (DateTime From, DateTime To)? Uncut { get; } =
        Resolved.Measure is Total { Duration: null } ? UncutSpan.Nearest(Resolved.Span!.Steps) : null;
}

/// <summary>Answers each place of a list for its own time. Places whose times mean the same frames are read together.</summary>
internal sealed class OwnTimes
{
    /// <summary>The most frames that the different times of one list may span in all.</summary>
    private const int MaxFrames = 5_000_000;

    private const int GroupsAtOnce = 3;

    private readonly OwnTimesQuery query;
    private readonly PlaceList list;
    private readonly HttpContext context;
    private readonly Timeline timeline;
    private readonly ResolvedSelection noTime;
    private readonly OwnTime[] times;

    private OwnTimes(OwnTimesQuery query, PlaceList list, HttpContext context)
    {
        (this.query, this.list, this.context) = (query, list, context);
        timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[query.Product];
        var never = TimeRange.Between(DateTime.UnixEpoch, DateTime.UnixEpoch);
        noTime = AbsentGrid.Resolve(new Selection(query.Product, never, Highest.OfSpan), timeline);
        var texts = list.TextsOf(OwnTimesQuery.Property.Name, query.Column);
        var byText = texts.OfType<string>().Distinct().ToDictionary(text => text, Resolve);
        var blank = new OwnTime(noTime, $"{UserText.Quote(query.Column)} is blank.");
        times = Array.ConvertAll(texts, text => text is null ? blank : byText[text]);
        Check(texts);
        WarnOfCutFrames();
    }

    /// <summary>The unit and the classes of the first place that has a time. The unit is the same for all.</summary>
    public Quantity Quantity => Array.Find(times, time => time.Problem is null)?.Resolved.Quantity
        ?? (query.Measure ?? Highest.OfSpan).QuantityOf(query.Product, TimeSpan.FromDays(1));

    public bool IsTest => Array.Exists(times, time => time.Resolved.Entry.IsTest);

    public bool? Estimated => query.Measure?.IsEstimate == true ? true : null;

    /// <summary>Whether any place is answered by more than one frame's own value.</summary>
    public bool HasSpans => Array.Exists(times, time => time.Problem is null && time.Resolved.Measure is not FrameValue);

    public string FileName => $"{query.Product}-{query.Measure?.Id.Replace(':', '-') ?? "max"}-own-times";

    /// <summary>Reads the places' times, and answers with them. It does so again if a frame changes meanwhile.</summary>
    /// <exception cref="ProblemException">The column is unknown, most of its times cannot be read, or they need a zone.</exception>
    public static Task<T> AnswerAsync<T>(OwnTimesQuery query, PlaceList list, HttpContext context, Func<OwnTimes, Task<T>> answer) =>
        History.AskAsync(() => answer(new OwnTimes(query, list, context)));

    /// <summary>A row for each place, in the order of the list.</summary>
    /// <param name="read">Gives the rows of some places for one selection. It runs on several threads, and must cache nothing.</param>
    /// <param name="describe">Adds a place's own time to its row.</param>
    public async Task<TRow[]> ReadAsync<TRow>(
        Func<ResolvedSelection, PlaceList, Task<IEnumerable<TRow>>> read, Func<TRow, OwnTime, TRow> describe)
    {
        var groups = Enumerable.Range(0, times.Length)
            .GroupBy(place => KeyOf(times[place].Resolved), (_, places) => places.ToArray()).ToList();
        RequireAffordable(groups.Select(places => times[places[0]].Resolved));
        var runs = list.CoversIn(query.Product.Grid, context.RequestAborted).SelectMany(each => each.Cover.Runs);
        if (Array.Find(times, time => !time.Resolved.IsAbsent) is { } any
            && GridReader.BytesToOpen(any.Resolved, runs) is var bytes and > 0)
        {
            await context.ReserveMemoryAsync(bytes);
        }

        async Task<(int[] Places, TRow[] Rows)> ReadGroupAsync(int[] places, CancellationToken cancel)
        {
            cancel.ThrowIfCancellationRequested();
            var some = new PlaceList(Array.ConvertAll(places, place => list.Places[place]), list.Options);
            return (places, [.. await read(times[places[0]].Resolved, some)]);
        }

        var rows = new TRow[times.Length];
        await foreach (var group in ReadAhead.SelectAsync(groups, GroupsAtOnce, ReadGroupAsync, context.RequestAborted))
        {
            foreach (var (place, row) in group.Places.Zip(group.Rows))
            {
                rows[place] = describe(row, times[place]);
            }
        }

        return rows;
    }

    private static (string Measure, string Revision, string? Span) KeyOf(ResolvedSelection resolved) =>
        (resolved.Measure.Id, resolved.Entry.Revision, resolved.Span?.Steps.Key);

    private static void RequireAffordable(IEnumerable<ResolvedSelection> selections)
    {
        if (selections.Sum(resolved => (long)(resolved.Span?.Frames.Count ?? 1)) is var frames and > MaxFrames)
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The places' different times span {frames:N0} frames in all, which is past the limit of {MaxFrames:N0}. " +
                "Send fewer places, or use a shorter window.");
        }
    }

    private static bool CanRead(TimeReader reader, string text)
    {
        try
        {
            ListedTime.Read(reader, "", text);
            return true;
        }
        catch (ProblemException)
        {
            return false;
        }
    }

    private OwnTime Resolve(string text)
    {
        var reader = context.Times();
        if (reader.Zone is null && !CanRead(reader, text) && CanRead(reader with { Zone = Zone.Jst }, text))
        {
            throw ProblemException.InvalidParameter(
                $"{UserText.Quote(query.Column)} has {UserText.Quote(text)}, which has no offset. Add tz=JST or tz=UTC.");
        }

        Selection? selection = null;
        try
        {
            var time = Widen(ListedTime.Read(reader, query.Column, text));
            RequireSpanIfNeeded(text, time);
            selection = Selection.Of(query.Product, time, query.Measure);
            return new OwnTime(selection.ResolveIn(timeline));
        }
        catch (ProblemException problem) when (problem.Code == ProblemCode.FrameNotFound && selection!.Time.IsClosed)
        {
            return new OwnTime(AbsentGrid.Resolve(selection, timeline));
        }
        catch (ProblemException problem)
        {
            return new OwnTime(noTime, problem.Message);
        }
    }

    private TimeRange Widen(TimeRange time)
    {
        if (query.Window is not { } window)
        {
            return time;
        }

        if (!time.IsClosed || time.At > DateTime.MaxValue - window)
        {
            throw ProblemException.InvalidParameter("window needs a time with both its ends.");
        }

        return TimeRange.Between((time.SwathFrom ?? time.At!.Value).Before(window), time.At + window);
    }

    /// <summary>The measure's own error offers from and to, which cannot go with a time for each place.</summary>
    private void RequireSpanIfNeeded(string text, TimeRange time)
    {
        if (!time.IsSpan && query.Measure is { Duration: null } measure and not (Highest or FrameValue))
        {
            throw ProblemException.InvalidParameter(
                $"{query.Column} {UserText.Quote(text)} is one time, and measure {measure.Id} needs a span. " +
                "Write a date or FROM--TO there, add window, or use a measure with a duration.");
        }
    }

    private void WarnOfCutFrames()
    {
        var cutPlaces = Enumerable.Range(0, times.Length).Where(place => times[place].Uncut is not null).ToList();
        if (cutPlaces is [var first, ..] && times[first].Uncut is var (from, to))
        {
            context.Warn(
                $"For {cutPlaces.Count:N0} of the {times.Length:N0} places, an end of the span cuts through a frame, and a total counts " +
                $"only whole frames. For the place {UserText.Quote(list.Places[first].Name)}, the nearest span that cuts none is " +
                $"from {context.Format(from)} to {context.Format(to)}.");
        }
    }

    private void Check(string?[] texts)
    {
        var filled = Enumerable.Range(0, texts.Length).Where(place => texts[place] is not null).ToList();
        var unread = filled.FindAll(place => times[place].Problem is not null);
        if (2 * unread.Count > filled.Count)
        {
            throw ProblemException.InvalidParameter(
                $"{unread.Count:N0} of the {filled.Count:N0} times in {UserText.Quote(query.Column)} cannot be used. " +
                $"For the place {UserText.Quote(list.Places[unread[0]].Name)}: {times[unread[0]].Problem}");
        }

        if (filled.Count > 0 && filled.Except(unread).All(place => ListedTime.IsAtMidnight(texts[place]!)))
        {
            context.Warn($"Every time in {UserText.Quote(query.Column)} is at 0:00, and is taken as that instant. " +
                "If whole days were meant, write dates with no time.");
        }
    }
}
