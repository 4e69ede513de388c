using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace JmaVil.Core.Places.Formats;

/// <summary>Reads the sheets of an Excel workbook as rows of text.</summary>
internal sealed class Workbook : IDisposable
{
    private const string Format = "workbook";
    private const int MaxRows = 1 << 20;

    private readonly WorkbookStream stream;
    private readonly IExcelDataReader reader;
    private readonly ListSize size;
    private readonly bool isZip;
    private long cells;

    public Workbook(ReadOnlyMemory<byte> body, ListSize size)
    {
        this.size = size;
        isZip = body.Span is not [0xd0, ..];

        // The library would open one that has Excel's default password, whose unpacked size cannot be checked beforehand.
        if (!isZip && body.Span.IndexOf(Encoding.Unicode.GetBytes("EncryptedPackage")) >= 0)
        {
            throw FileProblems.Encrypted(Format);
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var settings = new ExcelReaderConfiguration { SinglePassMode = true, FallbackEncoding = BodyText.Cp932 };
        stream = new WorkbookStream(BodyText.ArrayOf(body), size);
        reader = Step(() => ExcelReaderFactory.CreateReader(stream, settings));
        if (reader.ResultsCount > PlaceLimits.Sheets)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.Sheets:N0} sheets", "Copy the one that is needed to a new workbook.");
        }
    }

    /// <summary>Whether the current sheet is hidden.</summary>
    public bool IsSheetHidden => reader.VisibleState is "hidden" or "veryhidden";

    /// <summary>Goes through the sheets from the first, and gives their names. <see cref="Rows"/> reads the current one.</summary>
    public IEnumerable<string> Sheets()
    {
        var hasSheet = Step(() =>
        {
            reader.Reset();
            return reader.ResultsCount > 0;
        });
        for (; hasSheet; hasSheet = Step(reader.NextResult))
        {
            yield return reader.Name ?? "";
        }
    }

    /// <summary>The rows that are not blank.</summary>
    public IEnumerable<TableRow> Rows()
    {
        var row = new TableRow();
        Func<bool> readNext = () => ReadInto(row);
        while (Step(readNext))
        {
            if (row.Filled > 0)
            {
                yield return row;
            }
        }
    }

    public void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    private bool ReadInto(TableRow row)
    {
        if (!reader.Read())
        {
            return false;
        }

        row.Restart(row.Line + 1);
        row.IsHidden = reader.RowHeight == 0;
        cells += reader.FieldCount + 1;
        if (row.Line > MaxRows || cells > PlaceLimits.WorkbookCells)
        {
            throw PlaceLimits.Exceeded(
                $"{MaxRows:N0} rows and {PlaceLimits.WorkbookCells:N0} cells, empty ones included", "Copy the list to a new workbook.");
        }

        var width = reader.FieldCount;
        while (width > 0 && reader.IsDBNull(width - 1) && reader.GetCellError(width - 1) is null)
        {
            width--;
        }

        Span<char> buffer = stackalloc char[64];
        for (var column = 0; column < width; column++)
        {
            var text = CellText.Of(reader, column, buffer);
            if ((long)row.Characters + text.Length > PlaceLimits.RowCharacters)
            {
                throw PlaceLimits.RowTooLong(row.Line);
            }

            size.AddCellText(text.Length);
            row.Add(text);
        }

        return true;
    }

    private T Step<T>(Func<T> read)
    {
        stream.StartStep();
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw FileProblems.Encrypted(Format);
        }
        catch (OutOfMemoryException) when (isZip)
        {
            // An .xls may claim a size that it does not have, but a workbook in XML takes memory only for what it really holds.
            throw ListSize.TooLargeForMemory();
        }
        catch (Exception exception) when (exception is not ProblemException)
        {
            throw FileProblems.Damaged(Format, exception);
        }
    }
}
