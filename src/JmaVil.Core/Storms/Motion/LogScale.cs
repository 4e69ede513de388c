using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Storms.Motion;

/// <summary>A table's levels as logarithms, in which a mean is geometric. No echo and missing are both 0.</summary>
internal sealed class LogScale
{
    /// <summary>The value that counts as next to nothing, as a share of the storm threshold.</summary>
    private const double FaintShare = 0.05;

    private const int StepsPerUnit = 512;

    private readonly float[] logs = new float[256];
    private readonly byte[] levels;
    private readonly double faint;

    public LogScale(LevelTable table, double stormThreshold)
    {
        faint = FaintShare * stormThreshold;
        var last = Math.Max(Level.LastIn(table), Level.NoEcho);
        for (int level = Level.FirstEcho; level <= last; level++)
        {
            logs[level] = LogOfValue(table.ValueOf(level)!.Value);
        }

        levels = new byte[(int)(logs.Max() * StepsPerUnit) + 2];
        var nearest = Level.NoEcho;
        for (var step = 0; step < levels.Length; step++)
        {
            while (nearest < last && (logs[nearest] + logs[nearest + 1]) / 2 * StepsPerUnit < step)
            {
                nearest++;
            }

            levels[step] = nearest;
        }
    }

    public float LogOf(byte level) => logs[level];

    public float LogOfValue(double value) => (float)Math.Log(1 + (value / faint));

    /// <summary>The level whose logarithm is nearest.</summary>
    public byte LevelOf(float log) => levels[(int)((log * StepsPerUnit) + 0.5f)];
}
