using System.IO.Hashing;
using System.Runtime.InteropServices;
using JmaVil.Core.Alerts.Rules;
using JmaVil.Core.Measures.Samples;
using JmaVil.Core.Places;
using JmaVil.Core.Places.Covers;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Alerts.Watches;

/// <summary>A watch's places as cells of its product's grid. They are worked out when they are given, and stored.</summary>
internal sealed class WatchedCells(PlaceLabel[] labels, int[] starts, CellRun[] runs, double[]? shares = null, double[][]? columns = null)
{
    private readonly int[] starts = starts;
    private readonly CellRun[] runs = runs;
    private readonly double[]? shares = shares;
    private readonly double[][] columns = columns ?? [];

    public static WatchedCells None { get; } = new([], [0], []);

    public int Count => labels.Length;

    /// <summary>A cell that two places share counts twice.</summary>
    public long CellCount { get; } = runs.Sum(run => (long)run.Length);

    public IReadOnlyList<PlaceLabel> Labels => labels;

    /// <summary>The ids of the places that have no cell.</summary>
    public IEnumerable<string> WithoutCells => labels.Where((_, place) => !HasCells(place)).Select(label => label.Id);

    /// <summary>Roughly the memory that the cells take.</summary>
    public long Bytes =>
        labels.Sum(label => 80L + (2 * (label.Id.Length + label.Name.Length))) + MemoryMarshal.AsBytes(runs.AsSpan()).Length
        + (sizeof(double) * ((shares?.LongLength ?? 0) + columns.Sum(column => column.LongLength)));

    /// <summary>The shares of cells are kept only for a watch on means, which alone needs them.</summary>
    public static WatchedCells Of(PlaceList list, WatchRules rules, CancellationToken cancel)
    {
        var columns = rules.Columns
            .Select(name => RuleOptions.ReadColumn(new Threshold(rules.ThresholdForBlanks, name), list, rules.HasThresholdProperty)!)
            .ToArray();
        var (starts, runs) = (new List<int> { 0 }, new List<CellRun>());
        var shares = rules.OverMean ? new List<double>() : null;
        foreach (var (_, cover) in list.CoversIn(rules.Product.Grid, cancel))
        {
            runs.AddRange(cover.Runs);
            shares?.AddRange(cover.Shares ?? Enumerable.Repeat(1.0, cover.Runs.Count));
            starts.Add(runs.Count);
        }

        return new WatchedCells([.. list.Places.Select(PlaceLabel.Of)], [.. starts], [.. runs], shares?.ToArray(), columns);
    }

    /// <summary>The places of some lists, one list after another. All or none of those with cells must have shares.</summary>
    public static CellSet Join(Grid grid, List<WatchedCells> lists)
    {
        if (lists is [var only])
        {
            return new CellSet(grid, only.starts, only.runs, only.shares);
        }

        var (starts, runs, shares) = (new List<int> { 0 }, new List<CellRun>(), new List<double>());
        foreach (var list in lists)
        {
            var firstRun = runs.Count;
            starts.AddRange(list.starts.Skip(1).Select(start => firstRun + start));
            runs.AddRange(list.runs);
            shares.AddRange(list.shares ?? []);
        }

        return new CellSet(grid, [.. starts], [.. runs], shares.Count == 0 ? null : [.. shares]);
    }

    /// <summary>Reads bytes that were checked against their hash. Those of format version 2 end after the runs.</summary>
    public static WatchedCells Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        var labels = new PlaceLabel[reader.ReadInt32()];
        var (starts, runs) = (new int[labels.Length + 1], new List<CellRun>());
        for (var place = 0; place < labels.Length; place++)
        {
            var id = reader.ReadString();
            labels[place] = new PlaceLabel(id, Name: id, HasOwnId: id != $"{place}", Fingerprint: 0);
            starts[place + 1] = runs.Count + reader.Read7BitEncodedInt();
            while (runs.Count < starts[place + 1])
            {
                runs.Add(new CellRun(reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16()));
            }
        }

        if (reader.BaseStream.Position == packed.Length)
        {
            return new WatchedCells(labels, starts, [.. runs]);
        }

        foreach (ref var label in labels.AsSpan())
        {
            var name = reader.ReadString();
            label = new PlaceLabel(label.Id, name.Length == 0 ? label.Id : name, reader.ReadBoolean(), reader.ReadUInt32());
        }

        var shares = ReadNumbers(reader);
        var columns = new List<double[]>();
        while (reader.BaseStream.Position < packed.Length && ReadNumbers(reader) is { } column)
        {
            columns.Add(column);
        }

        return new WatchedCells(labels, starts, [.. runs], shares, [.. columns]);
    }

    public byte[] Pack()
    {
        var packed = new MemoryStream();
        using var writer = new BinaryWriter(packed);
        writer.Write(Count);
        for (var place = 0; place < Count; place++)
        {
            writer.Write(labels[place].Id);
            writer.Write7BitEncodedInt(RunsOf(place).Length);
            foreach (var run in RunsOf(place))
            {
                writer.Write((ushort)run.Row);
                writer.Write((ushort)run.FirstColumn);
                writer.Write((ushort)run.EndColumn);
            }
        }

        foreach (var label in labels)
        {
            writer.Write(label.Name == label.Id ? "" : label.Name);
            writer.Write(label.HasOwnId);
            writer.Write(label.Fingerprint);
        }

        WriteNumbers(writer, shares);
        foreach (var column in columns.DefaultIfEmpty())
        {
            WriteNumbers(writer, column);
        }

        return packed.ToArray();
    }

    /// <summary>Each place's threshold in one of the <see cref="WatchRules.Columns"/>. A blank is infinite.</summary>
    public double[] ColumnAt(int index) => Count == 0 ? [] : columns[index];

    /// <summary>False for a place that is off the grid or has no position.</summary>
    public bool HasCells(int place) => starts[place + 1] > starts[place];

    public ulong HashOfCells(int place) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(RunsOf(place)));

    private static void WriteNumbers(BinaryWriter writer, double[]? numbers)
    {
        writer.Write(numbers?.Length ?? -1);
        writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    private static double[]? ReadNumbers(BinaryReader reader) => reader.ReadInt32() is var count and >= 0
        ? MemoryMarshal.Cast<byte, double>(reader.ReadBytes(count * sizeof(double))).ToArray()
        : null;

    private ReadOnlySpan<CellRun> RunsOf(int place) => runs.AsSpan(starts[place]..starts[place + 1]);
}
