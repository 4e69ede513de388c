using System.Buffers;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Places.Covers;

/// <summary>Adds up trapezoids, a row of cells at a time, to the share of each cell that they cover.</summary>
internal sealed class RowShares(int columns) : IDisposable
{
    /// <summary>A smaller share, 10 cm² of a 1 km cell, cannot be told from rounding.</summary>
    private const double MinShare = 1e-9;

    /// <summary>By how much each cell's share exceeds that of the cell to its west, where that is touched.</summary>
    private readonly double[] steps = ArrayPool<double>.Shared.Rent(columns + 1);
    private readonly bool[] isTouched = new bool[columns + 1];
    private readonly List<int> touched = [];
    private int current;

    public Cover Cover { get; } = new(CoverRule.Exact, Runs: [], Shares: []);

    /// <summary>Covers all that lies east of a trapezoid's side, or uncovers it if the height is negative.</summary>
    /// <returns>The number of cells that the side passes through.</returns>
    public int AddSide(double topX, double bottomX, double height)
    {
        var (west, east) = topX < bottomX ? (topX, bottomX) : (bottomX, topX);
        if (east <= 0 || west >= columns)
        {
            Step(east <= 0 ? 0 : columns, height);
            return 1;
        }

        if (west >= 0 && east <= (int)west + 1)
        {
            AddWithin((int)west, (west + east) / 2, height);
            return 1;
        }

        var from = Math.Max(west, 0);
        var to = Math.Min(east, columns);
        var rise = height / (east - west);
        Step(0, (from - west) * rise);
        Step(columns, (east - to) * rise);
        for (var column = (int)from; column < to; column++)
        {
            var left = Math.Max(from, column);
            var right = Math.Min(to, column + 1);
            AddWithin(column, (left + right) / 2, (right - left) * rise);
        }

        return (int)(to - from) + 1;
    }

    /// <summary>Starts on a row, unless it is the current one, and turns the finished row into runs.</summary>
    public void MoveTo(int row)
    {
        if (row == current)
        {
            return;
        }

        touched.Sort();
        var share = 0.0;
        for (var i = 0; i < touched.Count; i++)
        {
            isTouched[touched[i]] = false;
            share += steps[touched[i]];
            if (share > MinShare && i + 1 < touched.Count)
            {
                Add(new CellRun(current, touched[i], touched[i + 1]), share > 1 - MinShare ? 1 : share);
            }
        }

        touched.Clear();
        current = row;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(steps);

    private void Add(CellRun run, double share)
    {
        if (Cover.Runs is [.., var last] && last.Row == run.Row && last.EndColumn == run.FirstColumn && Cover.Shares![^1] == share)
        {
            Cover.Runs[^1] = last with { EndColumn = run.EndColumn };
        }
        else
        {
            Cover.Runs.Add(run);
            Cover.Shares!.Add(share);
        }
    }

    private void AddWithin(int column, double meanX, double height)
    {
        Step(column, height * (column + 1 - meanX));
        Step(column + 1, height * (meanX - column));
    }

    private void Step(int column, double by)
    {
        if (!isTouched[column])
        {
            isTouched[column] = true;
            steps[column] = 0;
            touched.Add(column);
        }

        steps[column] += by;
    }
}
