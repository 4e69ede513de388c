using System.Text;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Reads all the lists among the files of a zip or a form as one, and names the files that it leaves out.</summary>
/// <param name="files">The files.</param>
/// <param name="list">Where the places go.</param>
/// <param name="readFile">Reads a file that is complete in itself, as all but a Shapefile's are.</param>
internal sealed class BundlePlaces(IReadOnlyList<BundledFile> files, PlaceListBuilder list, Action<ReadOnlyMemory<byte>> readFile)
{
    private const int MaxTextBytes = 1 << 20;
    private const int MaxIndexBytes = ShapefileIndex.HeaderLength + (PlaceLimits.Places * ShapefileIndex.RecordHeaderLength);

    private static readonly string[] ListExtensions =
        [".shp", ".kml", ".kmz", ".geojson", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".zip"];

    private readonly List<BundledFile> shapefiles = [.. files.Where(file => file.Extension == ".shp")];

    public void Read()
    {
        var lists = files.Where(file => ListExtensions.Contains(file.Extension)).ToList();
        if (lists.Count > PlaceLimits.ListsInAZip)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.ListsInAZip} lists in a zip", "Send them in several requests.");
        }

        var before = list.Count;
        var copies = lists.FindAll(IsCopyOfShapefile);
        var empty = new List<(BundledFile File, ProblemException Problem)>();
        foreach (var file in lists.Except(copies))
        {
            if (ReadList(file, isAlone: lists.Count == 1) is { } problem)
            {
                empty.Add((file, problem));
            }
        }

        if (list.Count == before)
        {
            throw RefusalOfFormat() ?? (empty is [var first, ..] ? first.Problem : NoPlaces());
        }

        var tables = shapefiles.Select(shp => PartOf(shp, ".dbf")).ToHashSet();
        var unread = files.Where(
            file => file.Extension == ".dbf" ? !tables.Contains(file) : FormatSniffer.Refusal(file.Extension) is not null);
        WarnOf(copies, "were taken for copies of a Shapefile of the same name, and not read", "shapefileCopies");
        WarnOf(empty.Select(each => each.File), "have no positions, and were left out", "filesWithoutPositions");
        WarnOf(unread, "are in a format that is not read, or lack their .shp, and were left out", "unreadFiles");
    }

    private static ProblemException InFile(BundledFile file, ProblemException problem) =>
        problem.WithDetail($"{UserText.Quote(file.Path)}: {problem.Message}", ("file", file.Path));

    /// <summary>Public bodies put one data set into a zip in several formats and encodings.</summary>
    private bool IsCopyOfShapefile(BundledFile file)
    {
        var original = shapefiles.Find(shp => shp.Stem == file.Stem && (file.Extension != ".shp" || shp.Checksum == file.Checksum));
        return original is not null && !ReferenceEquals(original, file);
    }

    /// <summary>The file beside a <c>.shp</c> that has the same name and another extension.</summary>
    private BundledFile? PartOf(BundledFile shp, string extension)
    {
        var path = shp.Path[..^shp.Extension.Length] + extension;
        return files.FirstOrDefault(file => file.HasPath(path));
    }

    private void WarnOf(IEnumerable<BundledFile> leftOut, string why, string reason)
    {
        var paths = leftOut.Select(file => file.Path).ToList();
        if (paths.Count > 0)
        {
            list.Warn($"These files {why}: {UserText.List(paths)}.", reason, ("files", paths));
        }
    }

    /// <summary>The error for the first file in a format that is known and not read; null if there is none.</summary>
    private ProblemException? RefusalOfFormat() => files
        .Select(file => FormatSniffer.Refusal(file.Extension) is { } problem ? InFile(file, problem) : null)
        .FirstOrDefault(problem => problem is not null);

    private ProblemException NoPlaces()
    {
        if (shapefiles.Count == 0 && files.Any(file => file.Extension == ".dbf"))
        {
            return ProblemException.InvalidBody("The body has a Shapefile's .dbf without its .shp. Add that.")
                .WithReason("missingPart", ("part", ".shp"));
        }

        var names = UserText.List(files.Select(file => file.Name));
        return ProblemException.InvalidBody($"The body has no Shapefile, KML, GeoJSON, CSV or workbook with places. It has {names}.")
            .WithReason("noPlaces");
    }

    /// <returns>The problem, if the file is no list of places at all; else null.</returns>
    private ProblemException? ReadList(BundledFile file, bool isAlone)
    {
        var outer = list.File;
        var before = list.Count;
        list.File = isAlone ? outer : file.Name;
        try
        {
            if (file.Extension == ".shp")
            {
                ReadShapefile(file);
            }
            else
            {
                using var memory = list.Size.Reserve(file.LengthWithin(PlaceLimits.BodyBytes));
                readFile(file.Unpack());
            }

            return null;
        }
        catch (ProblemException problem)
        {
            var isZipOfOtherFormats = problem.Reason == "unsupportedFormat" && file.Extension is ".zip" or ".kmz" && list.Count == before;
            var hasNoPlaces = isZipOfOtherFormats || problem.Reason is "noPositionColumns" or "noPlaces" or "noRows" or "empty";
            return hasNoPlaces ? InFile(file, problem) : throw InFile(file, problem);
        }
        finally
        {
            list.File = outer;
        }
    }

    private void ReadShapefile(BundledFile shp)
    {
        var dbf = PartOf(shp, ".dbf");
        var tableBytes = dbf?.LengthWithin(PlaceLimits.UnpackedBytes) ?? 0;
        using var memory = list.Size.Reserve(shp.LengthWithin(2 * PlaceLimits.BodyBytes) + tableBytes);
        using var table = dbf is null ? null : new DbfTable(dbf.Unpack(), TextOf(PartOf(shp, ".cpg")));
        ShapefilePlaces.Read(shp.Unpack(), IndexOf(shp), table, TextOf(PartOf(shp, ".prj")), list);
        if (table is null)
        {
            list.Warn("The Shapefile has no .dbf, so its places have no names.", "noDbf");
        }
        else if (table.UnknownCodePage is { } codePage)
        {
            list.Warn(
                $"The .cpg names the unknown encoding {UserText.Quote(codePage)}, so the text was read as Shift_JIS.",
                "unknownEncoding", ("encoding", codePage));
        }
    }

    /// <summary>Empty if the <c>.shx</c> is absent or cannot be unpacked, since most Shapefiles can be read without it.</summary>
    private byte[] IndexOf(BundledFile shp)
    {
        try
        {
            return PartOf(shp, ".shx") is { Length: > 0 and <= MaxIndexBytes } shx ? shx.Unpack() : [];
        }
        catch (ProblemException)
        {
            return [];
        }
    }

    private static string? TextOf(BundledFile? file) =>
        file?.LengthWithin(MaxTextBytes) > 0 ? Encoding.UTF8.GetString(BodyText.ToUtf8(file.Unpack()).Span) : null;
}
