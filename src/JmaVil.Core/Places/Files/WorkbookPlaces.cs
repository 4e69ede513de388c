using JmaVil.Core.Places.Formats;
using JmaVil.Core.Places.Tables;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads one sheet of a workbook: the one asked for, or else the first with positions.</summary>
internal static class WorkbookPlaces
{
    private const int HasPositions = int.MaxValue;
    private const int MayHavePositions = int.MaxValue - 1;
    private const int HasHeader = int.MaxValue - 2;

    public static void Read(ReadOnlyMemory<byte> body, PlaceListBuilder list)
    {
        using var workbook = new Workbook(body);
        var options = list.Options;
        List<(string Name, int Score)> sheets =
            [.. workbook.Sheets().Select(name => (name, Score(PositionColumns.HeadOf(workbook.Rows()), options)))];
        var names = sheets.ConvertAll(sheet => sheet.Name);
        var chosen = options.Sheet is null
            ? sheets.FindIndex(sheet => sheet.Score == sheets.Max(other => other.Score))
            : IndexOf(options.Sheet, names);
        if (chosen < 0)
        {
            throw ProblemException.InvalidBody("The workbook has no sheets.").WithReason("noPlaces");
        }

        IEnumerable<TableRow> Rows() => workbook.Sheets().Skip(chosen).Take(1).SelectMany(_ => workbook.Rows());
        var head = PositionColumns.HeadOf(Rows());
        List<string> others = [.. names.Where((_, index) => index != chosen && sheets[index].Score >= MayHavePositions)];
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
        if (others.Count > 0 && options.Sheet is null)
        {
            list.Warn($"Only the sheet {UserText.Quote(names[chosen])} was read. Choose another with sheet: {UserText.List(others)}.");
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
}
