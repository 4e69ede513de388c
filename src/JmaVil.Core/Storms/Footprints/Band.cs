using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Storms.Regions;

namespace JmaVil.Core.Storms.Footprints;

/// <summary>The cells whose values lie from one threshold up to, but not including, the next. The top band has no <c>Max</c>.</summary>
internal sealed record Band(double Min, double? Max, Grid Grid, List<CellRun> Runs)
{
    /// <summary>The number of cells, and their true area on GRS80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Cells, double AreaKm2) Size()
    {
        var cellAreas = Grs80.CellAreasOf(Grid);
        var (cells, areaKm2) = (0, 0.0);
        foreach (var run in Runs)
        {
            cells += run.Length;
            areaKm2 += run.Length * cellAreas[run.Row];
        }

        return (cells, areaKm2);
    }

    /// <summary>Polygons of rings of cell corners.</summary>
    public List<List<Cell[]>> TraceOutline() => new OutlineTracer(new RegionField(Runs)).Trace(Enumerable.Range(0, Runs.Count));
}
