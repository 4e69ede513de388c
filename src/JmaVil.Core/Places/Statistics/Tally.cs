using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Statistics;

/// <summary>The statistics of a set of cells in a grid of values.</summary>
internal abstract class Tally
{
    public int Cells { get; protected set; }

    public int MissingCells { get; protected set; }

    /// <summary>The area of all the cells, including missing ones.</summary>
    public abstract double AreaKm2 { get; }

    /// <summary>Weighted by area, over the cells that are not missing, and rounded as the grid's values are.</summary>
    public abstract double? Mean { get; }

    public abstract double? Max { get; }

    /// <summary>The first cell with the highest value, from the north-west; null if all are missing.</summary>
    public Cell? Peak { get; protected set; }

    /// <param name="values">The grid.</param>
    /// <param name="cover">The cells.</param>
    /// <param name="thresholds">Those that <see cref="AtOrAbove"/> will be asked about.</param>
    public static Tally Of(ValueGrid values, Cover cover, double[] thresholds) =>
        values is Frame frame ? new LevelTally(frame, cover) : new ValueTally(values, cover, thresholds);

    /// <summary>The area at or above a value, and the length of line there if the place has lines.</summary>
    public abstract (double AreaKm2, double? LengthKm) AtOrAbove(double threshold);
}
