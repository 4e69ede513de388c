using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Measures.Series;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Core.Storage.Catalog;
using JmaVil.Web.Http.Queries;

namespace JmaVil.Web.Ogc.Edr;

/// <summary>The parameters that all EDR queries share.</summary>
/// <param name="Product">The collection.</param>
/// <param name="Timeline">Its frames.</param>
/// <param name="Span">The times of the first and last frame asked for; null if there is none.</param>
/// <param name="IsInterval">Whether a series was asked for.</param>
internal sealed record EdrQuery(Product Product, Timeline Timeline, (DateTime From, DateTime To)? Span, bool IsInterval)
    : IQuery<EdrQuery>
{
    public const string Format = "CoverageJSON";
    public const string Crs84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84";

    public static readonly Parameter Datetime = new("datetime", "",
        "An instant; or a date, or `FROM/TO` with `..` for an open end, which gives a series. By default, the latest frame.");

    private static readonly Parameter ParameterName = new("parameter-name", "vil", "A collection has one parameter, named like it.");
    private static readonly Parameter Crs = new("crs", "CRS84", "Only CRS84: longitude, then latitude.");
    private static readonly Parameter Output = new("f", Format, "Only CoverageJSON.");
    private static readonly Parameter Height = new("z", "0", "Accepted and ignored, since there is no vertical axis.");

    public static Parameter[] Parameters => [ProductQuery.Id, Datetime, ParameterName, Crs, Output, Height, RequestZone.Tz];

    public static ProblemCode[] Problems =>
    [
        ProblemCode.InvalidParameter, ProblemCode.UnknownProduct, ProblemCode.QueryTooLarge,
        ProblemCode.ArchiveDamaged, ProblemCode.ArchiveUnavailable,
    ];

    public static EdrQuery Read(HttpContext context)
    {
        var product = ProductQuery.ProductOf(context);
        RequireOneOf(context, ParameterName, product.Id);
        RequireOneOf(context, Crs, "CRS84", Crs84, "OGC:CRS84", "CRS:84");
        RequireOneOf(context, Output, Format, "json", "covjson", Coverage.ContentType, "application/vnd.cov+json");
        context.IgnoreGiven([Height]);
        var timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[product];
        var resolved = context.Times().ReadRange(Datetime.Name, Datetime.Read(context));
        return new EdrQuery(product, timeline, SpanOf(resolved, timeline), IsInterval: resolved.SwathFrom is not null);
    }

    /// <summary>Reads some cells in each frame from one time to another.</summary>
    public Task<List<CellSample>> ReadCellsAsync(CellSet cells, DateTime from, DateTime to, HttpContext context) => History.AskAsync(() =>
    {
        var timeline = context.RequestServices.GetRequiredService<FrameCatalog>()[Product];
        var reader = new SeriesReader(context.RequestServices.GetRequiredService<History>(), cells);
        return reader.ReadCellsAsync(timeline, timeline.Between(from, to), context.RequestAborted);
    });

    private static (DateTime, DateTime)? SpanOf(TimeRange resolved, Timeline timeline)
    {
        if (resolved is not { At: { } to, SwathFrom: { } from })
        {
            var entry = resolved.At is { } instant ? timeline.Covering(instant) : timeline.Latest;
            return entry is null ? null : (entry.Time, entry.Time);
        }

        var run = timeline.Between(from, to);
        return run.Count == 0 ? null : (run[0].Time, run[^1].Time);
    }

    private static void RequireOneOf(HttpContext context, Parameter parameter, params string[] allowed)
    {
        // A + that was not escaped arrives as a space.
        if (parameter.Read(context) is { } text && !allowed.Contains(text.Replace(' ', '+'), StringComparer.OrdinalIgnoreCase))
        {
            throw ProblemException.InvalidParameter(
                $"{parameter.Name} {UserText.Quote(text)} is not offered. Use {allowed[0]}, or leave it out.");
        }
    }
}
