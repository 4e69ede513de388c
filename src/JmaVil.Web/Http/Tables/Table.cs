namespace JmaVil.Web.Http.Tables;

/// <summary>An answer of rows and columns. It is streamed in the format of its route: see <see cref="TableRoutes"/>.</summary>
/// <param name="name">The name under which a browser saves it, without the extension.</param>
internal abstract class Table(string name) : IResult
{
    /// <summary>Whether it has only numbers, times and fixed words. Excel then reads a CSV rightly without a byte-order mark.</summary>
    public bool IsAscii { get; init; }

    public abstract IEnumerable<string> ColumnNames { get; }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var format = TableFormat.Of(httpContext) ?? throw new InvalidOperationException("The route was not mapped as a table.");
        httpContext.Response.NameFile($"{name}.{format.Extension}");
        httpContext.Response.ContentType = format.ContentType;
        var writer = format.CreateWriter(httpContext);
        await writer.StartAsync(this);
        await WriteRowsAsync(writer);
        await writer.FinishAsync();
    }

    protected abstract Task WriteRowsAsync(TableWriter writer);
}

/// <summary>Typed columns over rows. The rows are enumerated as they are written, so they need not all be in memory.</summary>
internal sealed class Table<TRow>(string name, Columns<TRow> columns, IEnumerable<TRow> rows) : Table(name)
{
    public override IEnumerable<string> ColumnNames => columns.Select(column => column.Name);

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
