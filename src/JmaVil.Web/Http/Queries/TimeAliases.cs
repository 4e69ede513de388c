using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Http.Queries;

/// <summary>The <c>time</c> that a request's body carries.</summary>
internal sealed class CarriedTime(string text)
{
    public string Read() => text;
}

/// <summary>
/// The parameters that stand for <c>time</c> where it is absent. One that cannot be read is ignored with a warning and not refused,
/// since clients also use such names to get past caches. But a time that only lacks its zone, or is mistyped, was surely meant. So it
/// is refused where the answer has no place for a warning.
/// </summary>
internal static class TimeAliases
{
    public const string SpanIsUsed = "from and to come first. Give only one kind of time.";

    private const string TimeIsUsed = "time comes first. Give only one kind of time.";

    public static readonly Parameter From =
        SpanQuery.FromParameter with { Description = "In place of `time`, a span's start. Without `to`, it runs to the newest frame." };

    public static readonly Parameter To =
        SpanQuery.ToParameter with { Description = "In place of `time`, a span's end. Without `from`, it starts with the oldest frame." };

    public static readonly Parameter Datetime = new("datetime", "", "Another name for `time`.");

    /// <summary>The first of these that can be read: a tile's or a body's time, from and to, or datetime.</summary>
    public static TimeRange? Read(HttpContext context)
    {
        var time = TimeParameters.Time;
        var range = Carried(context) is { } carried ? TryParse(context, time.Name, carried.Read) : TryParse(context, time);
        if (range is not null)
        {
            context.IgnoreGiven([From, To, Datetime], TimeIsUsed);
            return range;
        }

        if ((From.IsInQuery(context) || To.IsInQuery(context)) && TryReadSpan(context) is { } span)
        {
            context.IgnoreGiven([Datetime], SpanIsUsed);
            return span;
        }

        return TryParse(context, Datetime);
    }

    /// <summary>For a request that has <c>time</c> itself.</summary>
    public static void Ignore(HttpContext context)
    {
        context.IgnoreGiven([From, To, Datetime], TimeIsUsed);
        if (Carried(context) is not null)
        {
            context.Warn("The body's time was ignored. The query has time, which comes first. Give only one of them.");
        }
    }

    private static CarriedTime? Carried(HttpContext context) =>
        HttpMethods.IsPost(context.Request.Method) ? context.Features.Get<CarriedTime>() : null;

    private static TimeRange? TryReadSpan(HttpContext context) => TryRead(
        context,
        times => SpanQuery.Read(context, times).ToRange(),
        reason => context.IgnoreGiven([From, To], reason));

    private static TimeRange? TryParse(HttpContext context, Parameter parameter) =>
        parameter.IsInQuery(context) ? TryParseGiven(context, parameter) : null;

    private static TimeRange? TryParseGiven(HttpContext context, Parameter parameter) =>
        TryParse(context, parameter.Name, () => parameter.ReadQuery(context));

    private static TimeRange? TryParse(HttpContext context, string name, Func<string?> text) =>
        TryRead(context, times => times.ReadRange(name, text()), reason => context.Ignore(name, $"{name} was ignored. {reason}"));

    private static TimeRange? TryRead(HttpContext context, Func<TimeReader, TimeRange> read, Action<string> ignore)
    {
        var times = context.Times();
        try
        {
            return read(times);
        }
        catch (ProblemException problem) when (context.CanWarn() || !WasMeant(() => read(times with { Zone = times.Zone ?? Zone.Jst })))
        {
            ignore(problem.Message);
            return null;
        }
    }

    private static bool WasMeant(Func<TimeRange> read)
    {
        try
        {
            read();
            return true;
        }
        catch (ProblemException problem)
        {
            return problem.Reason == Instant.Mistyped;
        }
    }
}
