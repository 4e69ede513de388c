using JmaVil.Core.Times;

namespace JmaVil.Web.Frames;

/// <summary>The <c>from</c> and <c>to</c> of a request: plain instants, compared with frame times.</summary>
internal sealed record SpanQuery(DateTime? From, DateTime? To) : IQuery<SpanQuery>
{
    public static readonly Parameter FromParameter = new("from", "2005-04-07T23:00:00Z", "The earliest frame time to include.");
    public static readonly Parameter ToParameter = new("to", "2005-04-08T23:00:00Z", "The latest frame time to include.");

    public static Parameter[] Parameters => [FromParameter, ToParameter];

    public static SpanQuery Read(HttpContext context)
    {
        var (from, to) = (FromParameter.Read(context, Instant.Parse), ToParameter.Read(context, Instant.Parse));
        return from > to
            ? throw ProblemException.InvalidParameter(
                $"from {Instant.Format(from.Value)} is after to {Instant.Format(to.Value)}. Swap them.")
            : new SpanQuery(from, to);
    }
}
