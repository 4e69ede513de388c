using JmaVil.Core.Radar.Products;

namespace JmaVil.Web.Http.Queries;

/// <summary>The product that the path names.</summary>
internal sealed record ProductQuery(Product Product) : IQuery<ProductQuery>
{
    public static readonly ChoiceSet Ids = new("ProductId", [.. Product.All.Select(product => product.Id)]);
    public static readonly Parameter Id = new("product", "vil", "A product's id.") { Choices = Ids };

    public static Parameter[] Parameters => [Id];

    public static ProblemCode[] Problems => [ProblemCode.UnknownProduct];

    public static ProductQuery Read(HttpContext context) => new(ProductOf(context));

    public static Product ProductOf(HttpContext context) => Product.Parse(Id.Require(context));
}
