using JmaVil.Core.Products;

namespace JmaVil.Web.Products;

/// <summary>The product that the path names.</summary>
internal sealed record ProductQuery(Product Product) : IQuery<ProductQuery>
{
    public static readonly Parameter Id = new("product", "vil", $"A product's id: {string.Join(", ", Product.All)}.");

    /// <summary>For the routes that take a swath, and the legend.</summary>
    public static readonly Parameter DaysAbove = new("daysAbove", "",
        "A value, such as 30. With a span of time, each cell holds the number of JST days on which it reached that, up to 254.");

    public static Parameter[] Parameters => [Id];

    public static ProblemCode[] Problems => [ProblemCode.UnknownProduct];

    public static ProductQuery Read(HttpContext context) => new(ProductOf(context));

    public static Product ProductOf(HttpContext context)
    {
        var product = Product.Parse(Id.Require(context));
        return DaysAbove.IsInQuery(context) && context.GetEndpoint()!.Metadata.Contains(DaysAbove)
            ? product.CountingDaysAbove(DaysAbove.Read(context, Numbers.ParseValue)!.Value)
            : product;
    }
}
