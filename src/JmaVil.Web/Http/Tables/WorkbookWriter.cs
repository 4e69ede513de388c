using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace JmaVil.Web.Http.Tables;

/// <summary>
/// Streams an Excel workbook. Its first sheet is the table. Excel's dates have no zone, so its second sheet names theirs.
/// </summary>
internal sealed class WorkbookWriter : TableWriter
{
    /// <summary>Excel's 1,048,576 rows, less the header.</summary>
    public const int MaxRows = 1_048_575;

    private const int TimeWidth = 20, LeastWidth = 11;

    /// <summary>From here on, Excel's general format shows a number with an exponent.</summary>
    private const double LeastLongNumber = 1e11;

    private readonly HttpContext context;
    private readonly Spreadsheet workbook;
    private readonly ZipBuffer buffer;
    private readonly Zone zone;
    private readonly StyleId dateStyle;
    private readonly StyleId longNumberStyle;
    private readonly List<StyledCell> row = [];
    private int truncatedCells;

    private WorkbookWriter(HttpContext context, Spreadsheet workbook, ZipBuffer buffer)
    {
        this.context = context;
        this.workbook = workbook;
        this.buffer = buffer;
        zone = context.GetZone() ?? Zone.Utc;
        dateStyle = workbook.AddStyle(new Style { Format = NumberFormat.Custom("yyyy\\-mm\\-dd") });
        longNumberStyle = workbook.AddStyle(new Style { Format = NumberFormat.Standard(StandardNumberFormat.NoDecimalPlaces) });
    }

    /// <exception cref="ProblemException">The table has more rows than a sheet can hold.</exception>
    public static async ValueTask<TableWriter> StartAsync(Table table, HttpContext context)
    {
        if (table.HasMoreRowsThan(MaxRows))
        {
            throw new ProblemException(ProblemCode.QueryTooLarge,
                $"The answer has more than the {MaxRows:N0} rows that Excel can hold. Ask for it as .csv, or ask for less.");
        }

        // Document properties hold the time of writing, which would make two ranges of one download disagree.
        var options = new SpreadCheetahOptions { DocumentProperties = null, PreserveStringWhitespace = true };
        var buffer = new ZipBuffer();
        var workbook = await Spreadsheet.CreateNewAsync(buffer, options);
        context.Response.RegisterForDispose(workbook);

        var layout = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, column) in table.Columns.Index())
        {
            layout.Column(index + 1).Width = column.HoldsTimes ? TimeWidth : Math.Clamp(column.Name.Length + 2, LeastWidth, TimeWidth);
        }

        await workbook.StartWorksheetAsync("data", layout);
        return new WorkbookWriter(context, workbook, buffer);
    }

    public override void WriteText(string? text)
    {
        if (text?.Length > WorkbookText.MaxLength)
        {
            truncatedCells++;
        }

        Add(new DataCell(string.IsNullOrEmpty(text) ? null : WorkbookText.Escape(text)));
    }

    public override void WriteUserCell(ReadOnlySpan<char> text)
    {
        if (WorkbookText.NumberIn(text) is { } number)
        {
            WriteNumber(number);
        }
        else if (WorkbookText.DateIn(text) is { } date)
        {
            WriteDate(date);
        }
        else
        {
            WriteText(text.ToString());
        }
    }

    public override void WriteInteger(long? number) => WriteNumber(number);

    public override void WriteNumber(double? number)
    {
        var isLong = number is { } value && Math.Abs(value) >= LeastLongNumber && double.IsInteger(value);
        Add(new DataCell(number), isLong ? longNumberStyle : null);
    }

    public override void WriteFormatted(FormattedNumber? number) => WriteNumber(number?.Value);

    public override void WriteBoolean(bool? flag) => Add(new DataCell(flag));

    public override void WriteTime(DateTime? time)
    {
        if (time is not { } known)
        {
            Add(default);
        }
        else if (known.Year <= 1900)
        {
            // Excel has no dates before 1900, and gets that year's wrong.
            WriteText(Instant.Format(known, zone));
        }
        else
        {
            Add(new DataCell(zone.Show(Instant.WholeSeconds(known)).DateTime));
        }
    }

    public override void WriteDate(DateOnly? date) => Add(new DataCell(date?.ToDateTime(TimeOnly.MinValue)), dateStyle);

    public override async ValueTask EndRowAsync()
    {
        await workbook.AddRowAsync(row);
        row.Clear();
        await SendBufferAsync();
    }

    public override async ValueTask FinishAsync()
    {
        var layout = new WorksheetOptions();
        layout.Column(2).Width = 80;
        await workbook.StartWorksheetAsync("about", layout);
        await AddNoteAsync("tz", zone.Name);
        await AddNoteAsync("source", Credit.Text);
        if (truncatedCells > 0)
        {
            var count = $"Cells that were cut to Excel's {WorkbookText.MaxLength:N0} characters: {truncatedCells:N0}.";
            await AddNoteAsync("warning", $"{count} The CSV has them whole.");
        }

        await workbook.FinishAsync();
        await SendBufferAsync();
    }

    private void Add(DataCell cell, StyleId? style = null) => row.Add(new StyledCell(cell, style));

    private ValueTask AddNoteAsync(string name, string text)
    {
        WriteText(name);
        WriteText(text);
        return EndRowAsync();
    }

    private async ValueTask SendBufferAsync()
    {
        if (buffer.Length > 0)
        {
            await context.Response.Body.WriteAsync(buffer.GetBuffer().AsMemory(0, (int)buffer.Length), context.RequestAborted);
            buffer.SetLength(0);
        }
    }

    /// <summary>
    /// Takes the zip between two sends, since a zip writer makes some writes synchronously and a response allows none.
    /// It cannot seek, so that the writer never goes back to bytes that have been sent.
    /// </summary>
    private sealed class ZipBuffer : MemoryStream
    {
        public override bool CanSeek => false;
    }
}
