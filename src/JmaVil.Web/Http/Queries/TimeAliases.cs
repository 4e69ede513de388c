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
/// is refused where the answer is a file or a picture, whose warnings are easily missed.
/// </summary>
internal static class TimeAliases
{
    public const string SpanIsUsed = "from and to come first. Give only one kind of time.";

    private const string TimeIsUsed = "time comes first. Give only one kind of time.";

    public static readonly Parameter From = SpanQuery.FromParameter with
    {
        Description = $"In place of `time`, a span's start. Without `to`, it runs to the newest frame. {SpanQuery.OtherForms}",
    };

    public static readonly Parameter To =
        SpanQuery.ToParameter with { Description = "In place of `time`, a span's end. Without `from`, it starts with the oldest frame." };

    public static readonly Parameter Datetime = new("datetime", "", "Another name for `time`.");

    /// <summary>The first of these that can be read: a tile's or a body's time, from and to, or datetime.</summary>
    /// <param name="context">The request.</param>
    /// <param name="refusesMistyped">Refuses a time that was surely meant even if the answer is JSON.</param>
    public static TimeRange? Read(HttpContext context, bool refusesMistyped = false)
    {
        var time = TimeParameters.Time;
        var range = Carried(context) is { } carried
            ? TryParse(context, time.Name, carried.Read, refusesMistyped)
            : TryParse(context, time, refusesMistyped);
        if (range is not null)
        {
            context.IgnoreGiven([From, To, Datetime], TimeIsUsed);
            return range;
        }

        if ((From.IsInQuery(context) || To.IsInQuery(context)) && TryReadSpan(context, refusesMistyped) is { } span)
        {
            context.IgnoreGiven([Datetime], SpanIsUsed);
            return span;
        }

        return TryParse(context, Datetime, refusesMistyped);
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

    private static TimeRange? TryReadSpan(HttpContext context, bool refusesMistyped) => TryRead(
        context, times => SpanQuery.Read(context, times).ToRange(), reason => IgnoreSpan(context, reason), refusesMistyped);

    /// <summary>Half a span would answer another question, so both ends are ignored, each with its own reason.</summary>
    private static void IgnoreSpan(HttpContext context, string reason)
    {
        var fromFault = FaultOf(From, context);
        var toFault = FaultOf(To, context);
        context.IgnoreGiven([From], fromFault ?? (toFault is null ? reason : "It goes with to, which could not be read."));
        context.IgnoreGiven([To], toFault ?? (fromFault is null ? reason : "It goes with from, which could not be read."));
    }

    private static string? FaultOf(Parameter end, HttpContext context)
    {
        try
        {
            end.Read(context, context.Times().ReadSpanEnd);
            return null;
        }
        catch (ProblemException problem)
        {
            return problem.Message;
        }
    }

    // A lambda here would be allocated even for the many requests that lack the parameter.
    private static TimeRange? TryParse(HttpContext context, Parameter parameter, bool refusesMistyped) =>
        parameter.IsInQuery(context) ? TryParseGiven(context, parameter, refusesMistyped) : null;

    private static TimeRange? TryParseGiven(HttpContext context, Parameter parameter, bool refusesMistyped) =>
        TryParse(context, parameter.Name, () => parameter.ReadQuery(context), refusesMistyped);

    private static TimeRange? TryParse(HttpContext context, string name, Func<string?> text, bool refusesMistyped) => TryRead(
        context, times => times.ReadRange(name, text()), reason => context.Ignore(name, $"{name} was ignored. {reason}"), refusesMistyped);

    private static TimeRange? TryRead(HttpContext context, Func<TimeReader, TimeRange> read, Action<string> ignore, bool refusesMistyped)
    {
        var times = context.Times();
        try
        {
            return read(times);
        }
        catch (ProblemException problem)
        {
            if ((refusesMistyped || !context.HasJsonWarnings()) && WasMeant(() => read(times with { Zone = times.Zone ?? Zone.Jst })))
            {
                throw;
            }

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
