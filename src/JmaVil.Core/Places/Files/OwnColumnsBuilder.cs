using System.Buffers;
using JmaVil.Core.Places.CoordinateSystems;
using JmaVil.Core.Places.Tables;

namespace JmaVil.Core.Places.Files;

/// <summary>
/// Collects the own columns of places, a row at a time. Unless an answer is to give them back, they serve only to name the places,
/// so long fields and rare properties are dropped.
/// </summary>
internal sealed class OwnColumnsBuilder(PlaceOptions options, ListSize size)
{
    private const int MaxNameLength = 200;
    private const int MaxNameCandidates = 200;
    private const int ChunkLength = 64 * 1024;

    private readonly List<string> names = [];
    private readonly Dictionary<string, List<int>> columnsByName = [];
    private readonly List<ReadOnlyMemory<char>> rows = [];
    private readonly List<Range> fields = [];
    private readonly List<int> datumColumns = [];
    private readonly HashSet<int> wantedColumns = [];
    private readonly ArrayBufferWriter<char> row = new();

    // Rows share large arrays, since the collector would copy 100,000 strings from generation to generation.
    private Memory<char> chunk;
    private long characters;

    /// <summary>The column of a property; -1 if it is dropped.</summary>
    public int ColumnOf(ReadOnlySpan<char> property)
    {
        if (columnsByName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(property, out var known))
        {
            return known[0];
        }

        var isKept = options.KeepColumns || names.Count < MaxNameCandidates || IsWanted(property);
        return isKept ? AddColumn(property.ToString()) : -1;
    }

    /// <summary>The columns of a table's header. It shares them with earlier tables that have the same names.</summary>
    public int[] ColumnsOf(string[] header)
    {
        var seen = new Dictionary<string, int>();
        return Array.ConvertAll(header, name =>
        {
            var occurrence = seen.GetValueOrDefault(name);
            seen[name] = occurrence + 1;
            return columnsByName.TryGetValue(name, out var known) && occurrence < known.Count ? known[occurrence] : AddColumn(name);
        });
    }

    public void Set(int column, ReadOnlySpan<char> field)
    {
        if (column < 0 || field.IsEmpty)
        {
            return;
        }

        if (field.Length > MaxNameLength && !options.KeepColumns && !options.PointsOnly && !wantedColumns.Contains(column))
        {
            return;
        }

        while (fields.Count <= column)
        {
            fields.Add(default);
        }

        fields[column] = row.WrittenCount..(row.WrittenCount + field.Length);
        field.Replace(row.GetSpan(field.Length), OwnColumns.EndOfField, '\ufffd');
        row.Advance(field.Length);
    }

    /// <summary>What the current row says in columns such as 測地系.</summary>
    /// <param name="unknown">Collects the fields if none of them names a datum.</param>
    public Crs CrsOfRow(DatumCodes unknown)
    {
        foreach (var column in datumColumns)
        {
            if (Crs.OfRemark(FieldOf(column)) is { Datum: not Datum.Unstated } crs)
            {
                return crs;
            }
        }

        foreach (var column in datumColumns)
        {
            unknown.Add(names[column], FieldOf(column));
        }

        return Crs.Unstated;
    }

    public void EndRow()
    {
        var capacity = row.WrittenCount + fields.Count;
        characters += capacity;
        if (characters > PlaceLimits.OwnCharacters)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.OwnCharacters:N0} characters in their own columns", "Delete the columns not needed.");
        }

        if (chunk.Length < capacity)
        {
            var chunkLength = Math.Max(capacity, (int)Math.Min(characters, ChunkLength));
            size.Add((long)chunkLength * sizeof(char));
            chunk = new char[chunkLength];
        }

        var length = 0;
        var target = chunk.Span;
        foreach (var range in fields)
        {
            var field = row.WrittenSpan[range];
            field.CopyTo(target[length..]);
            length += field.Length;
            target[length++] = OwnColumns.EndOfField;
        }

        rows.Add(chunk[..length]);
        chunk = chunk[length..];
        fields.Clear();
        row.ResetWrittenCount();
    }

    public OwnColumns Build() => new(names, rows);

    private string FieldOf(int column) => column < fields.Count ? row.WrittenSpan[fields[column]].ToString() : "";

    private bool IsWanted(ReadOnlySpan<char> name) =>
        (options.NameProperty is not null && name.SequenceEqual(options.NameProperty))
        || (options.WantedColumn is not null && ColumnNames.Plain(name.ToString()) == ColumnNames.Plain(options.WantedColumn));

    private int AddColumn(string name)
    {
        if (names.Count == PlaceLimits.Columns)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.Columns:N0} columns", "Delete the columns not needed.");
        }

        if (new ColumnLabel(name).IsDatum)
        {
            datumColumns.Add(names.Count);
        }

        if (IsWanted(name))
        {
            wantedColumns.Add(names.Count);
        }

        size.Add((long)name.Length * sizeof(char));
        columnsByName.TryAdd(name, []);
        columnsByName[name].Add(names.Count);
        names.Add(name);
        return names.Count - 1;
    }
}
