using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>
/// What a cell's value is over time. Each kind is a row of <see cref="MeasureTable"/> with a file of its own, and every route gets it
/// through a <see cref="Selection"/>. Where it works follows from the interfaces in Capabilities.cs that it implements.
/// </summary>
/// <param name="Id">As requests write it and answers give it, such as <c>total:24h</c>.</param>
/// <param name="Duration">How far it looks back from a frame; null if it takes the request's span, or one frame.</param>
internal abstract record Measure(string Id, TimeSpan? Duration = null)
{
    /// <summary>Whether its values include some that no frame saw. Every answer then says so.</summary>
    public bool IsEstimate => this is IEstimate;

    /// <summary>How it takes frames from a span.</summary>
    public virtual SpanRule SpanRule => new(Id, Duration);

    /// <summary>The name, unit and colours of its values. By default they are the product's own.</summary>
    /// <param name="product">Whose frames it is taken of.</param>
    /// <param name="span">The length of the span; null if none is known, as for a legend.</param>
    public virtual Quantity QuantityOf(Product product, TimeSpan? span) => product.Quantity;

    public sealed override string ToString() => Id;
}
