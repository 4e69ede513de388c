using JmaVil.Core.Radar.Products;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Endpoints.Episodes;

/// <summary>The product and span of a question about when places were hit, and the most time between two hits of one episode.</summary>
internal sealed record EpisodeQuery(Product Product, SpanOrTimeQuery Span, TimeSpan Gap) : IQuery<EpisodeQuery>
{
    private static readonly Parameter GapMinutes = new("gapMinutes", 60, "Hits at most this far apart are one episode. 60 by default.");

    public static Parameter[] Parameters => [.. ProductQuery.Parameters, .. SpanOrTimeQuery.Parameters, GapMinutes];

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, ProblemCode.UnknownProduct, ProblemCode.FrameNotFound, ProblemCode.QueryTooLarge,
        ProblemCode.TablesDisagree, ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    public static EpisodeQuery Read(HttpContext context)
    {
        var product = ProductQuery.ProductOf(context);
        var gap = GapMinutes.Read(context, (name, text) => Numbers.ParseInteger(name, text, 0, 20_000_000)) ?? 60;
        return new EpisodeQuery(product, SpanOrTimeQuery.Read(context), TimeSpan.FromMinutes(gap));
    }
}
