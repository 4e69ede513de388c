using JmaVil.Core.Episodes;
using JmaVil.Core.Frames;
using JmaVil.Core.Products;
using JmaVil.Web.Frames;
using JmaVil.Web.Products;

namespace JmaVil.Web.Episodes;

/// <summary>The product, span and rule of a question about when places were hit.</summary>
internal sealed record EpisodeQuery(Product Product, SpanOrTimeQuery Span, EpisodeRule Rule) : IQuery<EpisodeQuery>
{
    private static readonly Parameter Threshold =
        new("threshold", 30.0, "The value at which a place is hit. By default, the product's storm threshold.");

    private static readonly Parameter Gap = new("gapMinutes", 60, "Hits at most this far apart are one episode. 60 by default.");

    public static Parameter[] Parameters => [.. ProductQuery.Parameters, Threshold, .. SpanOrTimeQuery.Parameters, Gap];

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, ProblemCode.UnknownProduct, ProblemCode.FrameNotFound, ProblemCode.QueryTooLarge,
        ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    public static EpisodeQuery Read(HttpContext context)
    {
        var product = ProductQuery.ProductOf(context);
        var gap = Gap.Read(context, (name, text) => Numbers.ParseInteger(name, text, 0, 20_000_000)) ?? 60;
        var rule = new EpisodeRule(Threshold.Read(context, Numbers.ParseValue) ?? product.StormThreshold, TimeSpan.FromMinutes(gap));
        return new EpisodeQuery(product, SpanOrTimeQuery.Read(context), rule);
    }

    /// <summary>An end that was left out is the archive's, but never beyond the other end.</summary>
    public (DateTime From, DateTime To) SpanIn(Timeline timeline)
    {
        if ((Span.From ?? timeline.Earliest?.Time, Span.To ?? timeline.Latest?.Time) is not ({ } from, { } to))
        {
            throw timeline.NotFound("at all", DateTime.MaxValue);
        }

        return from <= to ? (from, to) : Span.From is null ? (to, to) : (from, from);
    }
}
