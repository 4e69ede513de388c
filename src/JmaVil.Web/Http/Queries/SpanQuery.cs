using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Times;

namespace JmaVil.Web.Http.Queries;

/// <summary>The <c>from</c> and <c>to</c> of a request: instants or dates, compared with frame times, both included.</summary>
internal sealed record SpanQuery(DateTime? From, DateTime? To) : IQuery<SpanQuery>
{
    public const string OtherForms = "`from` and `to` also take Unix seconds or milliseconds, `now`, and such as `now-3h`.";

    public static readonly Parameter FromParameter = new("from", "",
        $"The earliest frame time to include, such as `2024-08-01T15:10+09:00`. A date alone starts just after its 00:00. {OtherForms}");

    public static readonly Parameter ToParameter =
        new("to", "", "The latest frame time to include. A date alone ends with its 24:00.");

    public static Parameter[] Parameters => [FromParameter, ToParameter, RequestZone.Tz];

    public static SpanQuery Read(HttpContext context) => Read(context, context.Times());

    public static SpanQuery Read(HttpContext context, TimeReader times)
    {
        var from = FromParameter.Read(context, times.ReadSpanEnd)?.First;
        var to = ToParameter.Read(context, times.ReadSpanEnd)?.Last;
        if (from > to)
        {
            // The ends are quoted as given, since one day's start and the end of the day before are the same time.
            var (fromText, toText) = (UserText.Quote(FromParameter.Require(context)), UserText.Quote(ToParameter.Require(context)));
            throw ProblemException.InvalidParameter($"from {fromText} is after to {toText}. Swap them.").WithReason(Instant.Mistyped);
        }

        return new SpanQuery(from, to);
    }

    public TimeRange ToRange() => TimeRange.Between(From, To);
}

/// <summary>The span of a question through time. With no <c>from</c> or <c>to</c>, <c>time</c> gives the span, or its end.</summary>
internal sealed record SpanOrTimeQuery(DateTime? From, DateTime? To) : IQuery<SpanOrTimeQuery>
{
    private static readonly Parameter Time = new("time", "", "In place of `from` and `to`: a date, `FROM--TO`, or the span's end.");

    public static Parameter[] Parameters => [.. SpanQuery.Parameters, Time, TimeAliases.Datetime];

    public static SpanOrTimeQuery Read(HttpContext context)
    {
        var (from, to) = SpanQuery.Read(context);
        if ((from ?? to) is not null)
        {
            context.IgnoreGiven([Time, TimeAliases.Datetime], TimeAliases.SpanIsUsed);
            return new SpanOrTimeQuery(from, to);
        }

        (to, from) = TimeAliases.Read(context) ?? TimeRange.Latest;
        return new SpanOrTimeQuery(from == DateTime.MinValue ? null : from, to == DateTime.MaxValue ? null : to);
    }

    /// <summary>An end that was left out is the archive's, but never beyond the other end.</summary>
    public (DateTime From, DateTime To) SpanIn(Timeline timeline, DateTime? usualStart = null)
    {
        if ((From ?? usualStart ?? timeline.Earliest?.Time, To ?? timeline.Latest?.Time) is not ({ } from, { } to))
        {
            throw timeline.NotFound("at all", DateTime.MaxValue);
        }

        if (from <= to)
        {
            return (from, to);
        }

        return From is null ? (to, to) : (from, from);
    }
}
