namespace JmaVil.Web.Http.Tables;

/// <summary>An answer of rows and columns. It is streamed in the format of its route: see <see cref="TableRoutes"/>.</summary>
/// <param name="name">The name under which a browser saves it, without the extension.</param>
internal abstract class Table(string name) : IResult
{
    /// <summary>Whether it has only numbers, times and fixed words. Excel then reads a CSV rightly without a byte-order mark.</summary>
    public bool IsAscii { get; set; }

    /// <summary>
    /// Whether the request's warnings, if it has any, become a last column. False suits a table of millions of short rows.
    /// </summary>
    public bool HasWarningsColumn { get; init; } = true;

    public abstract IEnumerable<Column> Columns { get; }

    public abstract bool HasMoreRowsThan(int count);

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        if (HasWarningsColumn && httpContext.Warnings() is { } warnings)
        {
            AddConstantColumn("warnings", string.Join(' ', warnings));
            IsAscii = false;
        }

        var format = TableFormat.Of(httpContext) ?? throw new InvalidOperationException("The route was not mapped as a table.");
        httpContext.Response.NameFile($"{name}.{format.Extension}");
        httpContext.Response.ContentType = format.ContentType;
        var writer = await format.StartWriterAsync(this, httpContext);
        foreach (var column in Columns)
        {
            writer.WriteText(column.Name);
        }

        await writer.EndRowAsync();
        await WriteRowsAsync(writer);
        await writer.FinishAsync();
    }

    protected abstract void AddConstantColumn(string name, string text);

    protected abstract Task WriteRowsAsync(TableWriter writer);
}

/// <summary>
/// Typed columns over rows. The rows are enumerated as they are written, so they need not all be in memory. A format that has a
/// limit on rows counts them first.
/// </summary>
internal sealed class Table<TRow>(string name, Columns<TRow> columns, IEnumerable<TRow> rows) : Table(name)
{
    public override IEnumerable<Column> Columns => columns;

    public override bool HasMoreRowsThan(int count) => rows.Skip(count).Any();

    protected override void AddConstantColumn(string name, string text) => columns.Add(columns.FreeName(name), _ => text);

    protected override async Task WriteRowsAsync(TableWriter writer)
    {
        var cellWriters = columns.Select(column => column.Write).ToArray();
        foreach (var row in rows)
        {
            foreach (var writeCell in cellWriters)
            {
                writeCell(row, writer);
            }

            await writer.EndRowAsync();
        }
    }
}
