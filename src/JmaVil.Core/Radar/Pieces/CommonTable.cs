using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The level table for several frames: the longest of their tables, provided that they agree on every shared level.</summary>
internal sealed class CommonTable(Product product)
{
    public LevelTable Longest { get; private set; } = new(0, []);

    /// <summary>The time of a frame that has that table.</summary>
    public DateTime Time { get; private set; }

    /// <exception cref="ProblemException">The table disagrees with an earlier one.</exception>
    public void Add(DateTime time, LevelTable table)
    {
        for (var level = 1; level <= Math.Min(Level.LastIn(Longest), Level.LastIn(table)); level++)
        {
            if (Longest.ValueOf(level) != table.ValueOf(level))
            {
                throw new ProblemException(ProblemCode.TablesDisagree, $"Level {level} is {Longest.ValueOf(level)} in {product} at " +
                    $"{Instant.Format(Time)}, but {table.ValueOf(level)} in {product} at {Instant.Format(time)}, so they make no swath. " +
                    "Ask for a span with only one of them.");
            }
        }

        if (table.LastLevel > Longest.LastLevel)
        {
            Longest = table;
            Time = time;
        }
    }
}
