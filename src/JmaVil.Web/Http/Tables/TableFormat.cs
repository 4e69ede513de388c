namespace JmaVil.Web.Http.Tables;

/// <summary>A file format for tables. Each table has a route for each format, which carries that format as metadata.</summary>
internal sealed record TableFormat(string Extension, string ContentType, Func<HttpContext, TableWriter> CreateWriter)
{
    public static readonly TableFormat Csv = new("csv", "text/csv; charset=utf-8", context => new CsvWriter(context));

    public static readonly TableFormat[] All = [Csv];

    public string MediaType => ContentType.Split(';')[0];

    /// <summary>The format of the request's route. Null if the route does not answer with a table.</summary>
    public static TableFormat? Of(HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<TableFormat>();
}
