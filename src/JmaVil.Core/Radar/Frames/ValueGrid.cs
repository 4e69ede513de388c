using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;

namespace JmaVil.Core.Radar.Frames;

/// <summary>A value for each cell of a product's grid: a frame, or a measure over many frames. It never changes.</summary>
internal abstract class ValueGrid(FrameEntry entry) : IDisposable
{
    public FrameEntry Entry => entry;

    public Product Product => entry.Product;

    public Grid Grid => entry.Product.Grid;

    /// <summary>The memory that it takes.</summary>
    public abstract long Bytes { get; }

    /// <summary>For how long each cell was seen; null if that has to be read from the archive.</summary>
    public virtual IObservation? Observation => null;

    public abstract Reading ReadingAt(Cell cell);

    /// <summary>Fills in the values of a run before they are rounded, with NaN for missing.</summary>
    public abstract void ReadUnrounded(CellRun run, Span<double> values);

    /// <summary>Rounds a value, or a mean of values, as it is shown and compared.</summary>
    public abstract double Round(double value);

    /// <summary>Sorts the cells into classes that tell exactly which are at or above each threshold.</summary>
    /// <param name="thresholds">At most 250, in ascending order.</param>
    /// <param name="hidesPartlySeen">Whether a sum that lacks part of its span counts as missing.</param>
    public abstract ClassGrid Classify(double[] thresholds, bool hidesPartlySeen = false);

    /// <summary>Returns any pooled memory.</summary>
    public virtual void Dispose()
    {
    }
}

/// <summary>For how much of its span each cell of a grid was observed.</summary>
internal interface IObservation
{
    /// <summary>The minutes of the span, and those of them that were observed, each summed over the cells of a run.</summary>
    (double Span, double Observed) MinutesOver(CellRun run);
}
