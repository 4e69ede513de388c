using System.Collections;
using System.Text.Json;

namespace JmaVil.Web.Http.Tables;

/// <summary>What a format must know of a column before it writes any row.</summary>
internal abstract record Column(string Name)
{
    /// <summary>Excel shows a time only if its column is wide enough.</summary>
    public bool HoldsTimes { get; init; }
}

/// <summary>A column, and how it writes its cell of a row.</summary>
internal sealed record Column<TRow>(string Name, Action<TRow, TableWriter> Write) : Column(Name);

/// <summary>
/// The columns of a table, in order. Each takes its type from the function that reads its cell, and null is an empty cell.
/// Fill it with a collection initializer, as in <c>{ "time", row => row.Time }</c>.
/// </summary>
internal sealed class Columns<TRow> : IReadOnlyList<Column<TRow>>
{
    private readonly List<Column<TRow>> columns = [];

    public int Count => columns.Count;

    public Column<TRow> this[int index] => columns[index];

    public void Add(Column<TRow> column) => columns.Add(column);

    public void Add(string name, Func<TRow, string?> cell) => Add(new(name, (row, writer) => writer.WriteText(cell(row))));

    public void Add(string name, Func<TRow, long?> cell) => Add(new(name, (row, writer) => writer.WriteInteger(cell(row))));

    public void Add(string name, Func<TRow, double?> cell) => Add(new(name, (row, writer) => writer.WriteNumber(cell(row))));

    public void Add(string name, Func<TRow, bool?> cell) => Add(new(name, (row, writer) => writer.WriteBoolean(cell(row))));

    /// <summary>Adds a column of UTC times, which are written in the request's zone.</summary>
    public void Add(string name, Func<TRow, DateTime?> cell) =>
        Add(new(name, (row, writer) => writer.WriteTime(cell(row))) { HoldsTimes = true });

    public void Add(string name, Func<TRow, DateOnly?> cell) => Add(new(name, (row, writer) => writer.WriteDate(cell(row))));

    public void Add(string name, Func<TRow, FormattedNumber?> cell) => Add(new(name, (row, writer) => writer.WriteFormatted(cell(row))));

    /// <summary>Adds a column of an enum's members, by the names that they have in JSON.</summary>
    public void Add<TEnum>(string name, Func<TRow, TEnum?> cell)
        where TEnum : struct, Enum
    {
        var names = Enum.GetValues<TEnum>().ToDictionary(member => member, member => JsonNamingPolicy.CamelCase.ConvertName($"{member}"));
        Add(name, row => cell(row) is { } member ? names[member] : null);
    }

    public void Add<TEnum>(string name, Func<TRow, TEnum> cell)
        where TEnum : struct, Enum => Add(name, row => (TEnum?)cell(row));

    /// <summary>The name itself if no column has it yet, and otherwise the name with a suffix, as in <c>id_2</c>.</summary>
    public string FreeName(string name)
    {
        var free = name;
        for (var number = 2; columns.Exists(column => column.Name == free); number++)
        {
            free = $"{name}_{number}";
        }

        return free;
    }

    public IEnumerator<Column<TRow>> GetEnumerator() => columns.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
