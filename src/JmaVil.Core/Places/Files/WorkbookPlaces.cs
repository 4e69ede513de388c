using JmaVil.Core.Places.Formats;
using JmaVil.Core.Places.Tables;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads one sheet of a workbook: the one asked for, or else the first visible one with positions.</summary>
internal static class WorkbookPlaces
{
    private const int HasPositions = int.MaxValue;
    private const int MayHavePositions = int.MaxValue - 1;
    private const int HasHeader = int.MaxValue - 2;

    public static void Read(ReadOnlyMemory<byte> body, PlaceListBuilder list)
    {
        using var workbook = new Workbook(body, list.Size);
        var options = list.Options;
        var sheets = workbook.Sheets()
            .Select(name => new Sheet(name, workbook.IsSheetHidden, Score(PositionColumns.HeadOf(workbook.Rows()), options))).ToList();
        var names = sheets.ConvertAll(sheet => sheet.Name);
        var chosen = options.Sheet is null ? Choose(sheets, options) : IndexOf(options.Sheet, names);
        if (chosen < 0)
        {
            throw ProblemException.InvalidBody("The workbook has no sheets.").WithReason("noPlaces");
        }

        IEnumerable<TableRow> Rows() => workbook.Sheets().Skip(chosen).Take(1).SelectMany(_ => workbook.Rows());
        var head = PositionColumns.HeadOf(Rows());
        var otherSheets = sheets.Where((sheet, index) => index != chosen && sheet.Score >= MayHavePositions).ToList();
        var others = otherSheets.ConvertAll(sheet => sheet.Name);
        try
        {
            var found = PositionColumns.Find([head], options) ?? throw PositionColumns.NotFound("It", head, options);
            TablePlaces.ReadSheet(Rows(), found.Columns, list);
        }
        catch (ProblemException problem)
        {
            var choice = others.Count > 0 ? $"With sheet, you can choose {UserText.List(others)} instead. " : "";
            throw problem.WithDetail($"{choice}Sheet {UserText.Quote(names[chosen])}: {problem.Message}", ("sheet", names[chosen]));
        }

        list.Sheets = (names[chosen], others);
        if (options.Sheet is null)
        {
            WarnOfChoice(sheets[chosen], otherSheets, list);
        }
    }

    /// <summary>The index of the first of the best sheets; -1 if there are none. A hidden one is the last resort.</summary>
    private static int Choose(List<Sheet> sheets, PlaceOptions options)
    {
        var visible = sheets.FindAll(sheet => !sheet.IsHidden && sheet.Score >= MayHavePositions);
        var candidates = options.ReaderVersion > 0 && visible.Count > 0 ? visible : sheets;
        return candidates.MaxBy(sheet => sheet.Score) is { } best ? sheets.IndexOf(best) : -1;
    }

    private static void WarnOfChoice(Sheet read, List<Sheet> others, PlaceListBuilder list)
    {
        var name = UserText.Quote(read.Name);
        if (read.IsHidden)
        {
            list.Warn($"The sheet {name} is hidden, and was read all the same.", "hiddenSheetRead", ("sheet", read.Name));
        }

        var visible = others.Where(sheet => !sheet.IsHidden).Select(sheet => sheet.Name).ToList();
        if (visible.Count > 0)
        {
            list.Warn(
                $"Only the sheet {name} was read. Choose another with sheet: {UserText.List(visible)}.",
                "otherSheets", ("sheet", read.Name), ("sheets", visible));
        }

        var hidden = others.Where(sheet => sheet.IsHidden).Select(sheet => sheet.Name).ToList();
        if (hidden.Count > 0)
        {
            list.Warn(
                $"The sheet {name} was read. These have positions too, but are hidden: {UserText.List(hidden)}. Choose one with sheet.",
                "hiddenSheets", ("sheet", read.Name), ("sheets", hidden));
        }
    }

    /// <summary>Ranks a sheet by its first rows. One without positions ranks by its filled cells, to choose the error's subject.</summary>
    private static int Score(List<TableRow> head, PlaceOptions options)
    {
        try
        {
            if (PositionColumns.Find([head], options) is not var (columns, _))
            {
                return head.Sum(row => row.Filled);
            }

            if (columns.All.Any(column => columns.Header.ValuesOf(column).Exists(value => value.Any(char.IsAsciiDigit))))
            {
                return HasPositions;
            }

            // The head is only the sheet's first rows.
            return head.Count == PositionColumns.MaxHeadRows ? MayHavePositions : HasHeader;
        }
        catch (ProblemException)
        {
            // The sheet has ambiguous columns of positions. The error is thrown again if it is the sheet that is read.
            return HasPositions;
        }
    }

    private static int IndexOf(string sheet, List<string> names)
    {
        var index = ColumnNames.Find(names, sheet);
        if (index < 0)
        {
            throw ProblemException
                .InvalidParameter($"sheet {UserText.Quote(sheet)} is not in the workbook. Use one of {UserText.List(names)}.")
                .WithReason("unknownSheet", ("sheets", names));
        }

        return index;
    }

    private sealed record Sheet(string Name, bool IsHidden, int Score);
}
