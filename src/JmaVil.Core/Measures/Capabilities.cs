using JmaVil.Core.Measures.Rolling;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Measures;

/// <summary>
/// A measure that the grid engine folds piece by piece. It makes maps, extracts and outlines, and answers for places too.
/// </summary>
internal interface IGridMeasure
{
    /// <summary>Whether its grid has an <see cref="ValueGrid.Observation"/>. If not, the time seen is counted apart.</summary>
    bool CountsTimeSeen => false;

    /// <summary>Throws if it cannot fold the frames of that span.</summary>
    void RequireFoldable(ResolvedSelection resolved)
    {
    }

    /// <summary>Works out its values for a part of the grid. The rest of the result is undefined.</summary>
    /// <exception cref="ProblemException">A frame is damaged, or has changed since the selection was resolved.</exception>
    Task<ValueGrid> FoldAsync(ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel);
}

/// <summary>A measure of a span that the place engine works out at the cells of places, for points and statistics.</summary>
internal interface ICellMeasure
{
    /// <summary>False if so many cells are better folded by the same measure as an <see cref="IGridMeasure"/>.</summary>
    bool Suits(ResolvedSelection resolved, long cells);

    /// <summary>About the most memory that reading so many cells takes.</summary>
    long MostBytes(Product product, long cells);

    /// <summary>The values of some cells, which may be listed several times. The time seen is counted apart.</summary>
    Task<ValueGrid> ReadAsync(ResolvedSelection resolved, IEnumerable<CellRun> cells, MeasureSources sources, CancellationToken cancel);
}

/// <summary>
/// A measure that the place engine follows from frame to frame. It works in series, rules and watches, and answers for places even if
/// it is no <see cref="IGridMeasure"/>.
/// </summary>
internal interface IRollingMeasure
{
    /// <inheritdoc cref="Measure.Id"/>
    string Id { get; }

    RollingMeasureFactory Rolling { get; }

    /// <inheritdoc cref="Measure.QuantityOf"/>
    Quantity QuantityOf(Product product, TimeSpan? span);
}

/// <summary>A measure whose value in each cell belongs to one frame of the span.</summary>
internal interface IHasPeakTimes
{
    /// <summary>For each cell, when it first had its value; null if it is missing.</summary>
    Task<PeakTime?[]> FindPeakTimesAsync(
        ResolvedSelection resolved, ValueGrid values, IReadOnlyList<Cell> cells, MeasureSources sources, CancellationToken cancel);
}

/// <summary>A measure that has a value for each JST day, which <see cref="DaysAbove"/> can compare with a threshold.</summary>
internal interface IDailyMeasure
{
    /// <summary>The id and the words of the measure that counts such days.</summary>
    (string Id, string Name) DescribeDays(double threshold, string unitOfProduct);

    /// <summary>Counts, for each cell of a part of the grid, the days of the span that reached the threshold.</summary>
    Task<ValueGrid> CountDaysAsync(
        double threshold, ResolvedSelection resolved, GridPart part, MeasureSources sources, CancellationToken cancel);
}

/// <summary>A measure that adds values which no frame saw to those of another.</summary>
internal interface IEstimate
{
    /// <summary>The measure of what the frames saw.</summary>
    Measure Observed { get; }
}
