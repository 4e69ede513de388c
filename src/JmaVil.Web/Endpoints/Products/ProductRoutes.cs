using JmaVil.Core.Radar.Products;
using JmaVil.Core.Storage.Catalog;

namespace JmaVil.Web.Endpoints.Products;

internal static class ProductRoutes
{
    public static void MapProducts(this IEndpointRouteBuilder routes) => routes.MapRead("/products", List)
        .Describe("listProducts", "List the products, and how fresh each is").WithTags("Frames").NeverCached();

    private static Ok<ProductList> List(FrameCatalog catalog, TimeProvider clock) => TypedResults.Ok(new ProductList(
    [
        .. from product in Product.All
           let timeline = catalog[product]
           select new ProductSummary(
               product.Id, product.Name, product.NameJa, product.Unit, timeline.Count, timeline.Earliest?.Time, timeline.Latest?.Time,
               (long?)timeline.AgeAt(clock)?.TotalSeconds, product.StormThreshold, product.PeriodMinutes),
    ]));
}

/// <summary>Every served product, with or without frames.</summary>
internal sealed record ProductList(IReadOnlyList<ProductSummary> Products) : Answer;

/// <summary>A product and its frames.</summary>
/// <param name="Id">Its id in paths.</param>
/// <param name="Name">Its name in English.</param>
/// <param name="NameJa">Its name in Japanese.</param>
/// <param name="Unit">The unit of its values.</param>
/// <param name="FrameCount">How many frames are stored.</param>
/// <param name="Earliest">The oldest frame's time.</param>
/// <param name="Latest">The newest frame's time.</param>
/// <param name="AgeSeconds">The time since the newest frame's time.</param>
/// <param name="StormThreshold">The threshold of storms, tracks and episodes, unless a request gives another.</param>
/// <param name="PeriodMinutes">The time that one frame covers.</param>
internal sealed record ProductSummary(
    string Id, string Name, string NameJa, string Unit, int FrameCount, DateTime? Earliest, DateTime? Latest, long? AgeSeconds,
    double StormThreshold, int PeriodMinutes);
