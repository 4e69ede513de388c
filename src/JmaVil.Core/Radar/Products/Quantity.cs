namespace JmaVil.Core.Radar.Products;

/// <summary>What the values of a grid are, and how they are shown: a product's own values, or a measure of them such as a total.</summary>
/// <param name="Name">In English, for titles and the metadata of files.</param>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Scale">The default colours, whose classes are also the default thresholds.</param>
/// <param name="StormThreshold">The lowest value in a storm, unless a request says otherwise.</param>
/// <param name="HasLevels">Whether each value is one of at most 255 levels.</param>
internal sealed record Quantity(string Name, string Unit, ColorScale Scale, double StormThreshold, bool HasLevels = true);
