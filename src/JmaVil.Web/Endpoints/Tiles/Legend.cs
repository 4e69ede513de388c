namespace JmaVil.Web.Endpoints.Tiles;

/// <summary>What the colours of a tile mean. Colours are written as #rrggbbaa.</summary>
/// <param name="Unit">The unit of the values.</param>
/// <param name="Classes">In ascending order.</param>
/// <param name="MissingColor">The colour of cells with no data, and of totals that were seen only in part.</param>
internal sealed record Legend(string Unit, IReadOnlyList<LegendClass> Classes, string MissingColor) : Answer;

/// <summary>The colour of echoes from a value up to the next class.</summary>
internal sealed record LegendClass(double From, string Color);
