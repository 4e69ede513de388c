namespace JmaVil.Web.Http.Tables;

/// <summary>A file format for tables. Each table has a route for each format, which carries that format as metadata.</summary>
internal sealed record TableFormat(string Extension, string ContentType, Func<Table, HttpContext, ValueTask<TableWriter>> StartWriterAsync)
{
    public static readonly TableFormat Csv = new("csv", "text/csv; charset=utf-8", CsvWriter.StartAsync);

    public static readonly TableFormat[] All =
    [
        Csv,
        new("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", WorkbookWriter.StartAsync),
    ];

    public string MediaType => ContentType.Split(';')[0];

    /// <summary>The format of the request's route. Null if the route does not answer with a table.</summary>
    public static TableFormat? Of(HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<TableFormat>();
}
