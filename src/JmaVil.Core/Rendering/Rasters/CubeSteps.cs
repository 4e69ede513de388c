using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>What a <see cref="Cube"/> holds: its steps in time, its variables, and their values one step at a time.</summary>
internal abstract class CubeSteps(Window window) : IDisposable
{
    public Window Window => window;

    /// <summary>Each step's period, oldest first.</summary>
    public abstract IReadOnlyList<(DateTime Start, DateTime End)> Periods { get; }

    public abstract IReadOnlyList<CubeVariable> Variables { get; }

    /// <summary>The cells of a window as one place, whose slots run row by row from the north-west.</summary>
    public static CellSet CellsOf(Grid grid, Window window) => new(grid, [0, window.Rows], [.. CellRun.Filling(window)]);

    /// <summary>Makes a step the one that rows are read from.</summary>
    public abstract Task LoadAsync(int step);

    /// <summary>Writes one variable's values in a row of the window. Missing is NaN.</summary>
    public abstract void ReadRow(int variable, int row, Span<float> values);

    public abstract void Dispose();
}

/// <summary>A variable on time, latitude and longitude.</summary>
/// <param name="Name">Its name.</param>
/// <param name="LongName">What it is, in words.</param>
/// <param name="Units">Its unit.</param>
/// <param name="CellMethods">How a value comes from its period, in the words of section 7.3 of the CF conventions.</param>
/// <param name="Comment">What a user must know before adding up its values.</param>
internal sealed record CubeVariable(string Name, string LongName, string Units, string CellMethods, string? Comment = null);
