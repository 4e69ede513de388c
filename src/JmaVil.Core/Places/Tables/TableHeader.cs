using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Tables;

/// <summary>One of a table's first rows, taken as its header. The rows above it are titles, and the one below may hold units.</summary>
internal sealed class TableHeader
{
    private const int MaxValues = 50;
    private const int MaxGroupNameLength = 20;

    private readonly List<TableRow> head;
    private readonly int index;
    private readonly HashSet<int> namedFromAbove = [];

    /// <param name="head">The table's first rows.</param>
    /// <param name="index">The index of the header among those rows.</param>
    public TableHeader(List<TableRow> head, int index)
    {
        this.head = head;
        this.index = index;
        var names = new List<string>(head[index].ToArray());
        Rows = index + 1;
        if (Rows < head.Count && IsSecondRow(head[Rows], names))
        {
            AddSecondRow(head[Rows].ToArray(), names);
            Rows++;
        }

        if (index > 0 && head[index - 1].ToArray().Count(name => name.Length > 0) > 1)
        {
            AddRowAbove(head[index - 1], names);
        }

        Names = [.. names];
        Labels = Array.ConvertAll(Names, name => new ColumnLabel(name));
    }

    public string[] Names { get; }

    public ColumnLabel[] Labels { get; }

    /// <summary>How many rows come before the places, without blank ones.</summary>
    public int Rows { get; }

    /// <summary>Its line in a CSV, or its row in a sheet.</summary>
    public int Line => head[index].Line;

    public IEnumerable<TableRow> Titles => head.Take(index);

    /// <summary>The first rows of places.</summary>
    public IEnumerable<TableRow> Samples => head.Skip(Rows);

    public IEnumerable<int> Columns => Enumerable.Range(0, Names.Length);

    /// <summary>The first fields of a column that are not blank, in half width.</summary>
    public List<string> ValuesOf(int column) =>
        [.. Samples.Where(row => !row.Field(column).IsEmpty).Take(MaxValues).Select(row => ValueOf(row, column))];

    public static string ValueOf(TableRow row, int column) =>
        UserText.Narrow(row.Field(column)[..Math.Min(row.Field(column).Length, 100)].ToString());

    /// <summary>Whether a column's name came from the row above, where it may be an unrelated part of a title.</summary>
    public bool IsNamedFromAbove(int column) => namedFromAbove.Contains(column);

    /// <summary>What a column's name says of its datum, or else the name of its group.</summary>
    public Crs CrsOf(int column)
    {
        var own = Crs.OfRemark(Names[column]);
        return own.Datum == Datum.Unstated && Crs.OfNote(GroupOf(column)) is { IsStated: true } ofGroup ? ofGroup : own;
    }

    /// <summary>What a column's name says of how its angles are written, or else the name of its group.</summary>
    public AngleNotation NotationOf(int column)
    {
        var own = Labels[column];
        var group = new ColumnLabel(GroupOf(column));
        var isGroupPacked = group is { IsPacked: true, IsDecimal: false } && own is { Part: AnglePart.Whole, IsDecimal: false };
        return new AngleNotation(Names[column], own.IsSexagesimal || isGroupPacked, own.IsPacked || isGroupPacked);
    }

    /// <summary>Whether a header cell holds only a unit or a datum.</summary>
    private static bool IsRemark(string text) => new ColumnLabel(text) is var label
        && (label.IsUnit || (label.Axes == Axes.None && Crs.OfNote(text).Datum != Datum.Unstated));

    /// <summary>Whether a row continues the header: under the axes it has units, datums or their names in another language.</summary>
    private static bool IsSecondRow(TableRow row, List<string> names)
    {
        var upper = names.ConvertAll(name => new ColumnLabel(name).Axes);
        return upper.Contains(Axes.Latitude) && upper.Contains(Axes.Longitude) && upper.Index()
            .Where(each => each.Item is Axes.Latitude or Axes.Longitude)
            .All(each => row[each.Index].ToString() is var lower && (IsRemark(lower) || new ColumnLabel(lower).Axes == each.Item));
    }

    private static void AddSecondRow(string[] lower, List<string> names)
    {
        names.AddRange(Enumerable.Repeat("", Math.Max(lower.Length - names.Count, 0)));
        string[] upper = [.. names];
        var group = "";
        for (var column = 0; column < lower.Length; column++)
        {
            var isRemark = IsRemark(lower[column]);
            if (isRemark && new ColumnLabel(lower[column]).Part is not (AnglePart.Minutes or AnglePart.Seconds))
            {
                // The axis's name may be centred over its three parts.
                group = upper.Skip(column).Take(2).FirstOrDefault(name => name.Length > 0) ?? group;
            }

            if (isRemark)
            {
                names[column] = $"{group}({lower[column].Trim().Trim('(', ')', '（', '）', '[', ']')})";
            }
            else if (names[column].Length == 0)
            {
                names[column] = lower[column];
            }
        }
    }

    /// <summary>A name that is merged over several rows stands in the upper one.</summary>
    private void AddRowAbove(TableRow above, List<string> names)
    {
        var width = Math.Min(above.Count, Samples.Select(row => row.Filled).DefaultIfEmpty().Max());
        for (var column = 0; column < Math.Max(width, names.Count); column++)
        {
            if (!above.Field(column).IsEmpty && names.ElementAtOrDefault(column) is null or "")
            {
                names.AddRange(Enumerable.Repeat("", Math.Max(column + 1 - names.Count, 0)));
                names[column] = above[column].ToString();
                namedFromAbove.Add(column);
            }
        }
    }

    /// <summary>The short name that is merged over a column in the row above; empty if there is none.</summary>
    private string GroupOf(int column)
    {
        var group = index > 0 ? head[index - 1].ToArray().Take(column + 1).LastOrDefault(name => name.Length > 0) : null;
        return group is { Length: <= MaxGroupNameLength } ? group : "";
    }
}
