using System.IO.Compression;
using System.Text;
using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Chooses the reader for a body of places, and for each file in a zip.</summary>
internal sealed class PlaceReader(PlaceListBuilder list)
{
    private const int MaxZipDepth = 2;

    private static readonly string[] ListExtensions =
        [".shp", ".kml", ".kmz", ".geojson", ".json", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".zip"];

    /// <summary>Formats that may hold places, and are not read.</summary>
    private static readonly string[] UnreadExtensions =
        [".gpkg", ".gml", ".gpx", ".topojson", ".fgb", ".tab", ".mif", ".dxf", ".ods", ".gz", ".7z", ".lzh"];

    private readonly UnpackedSizeCounter unpacked = new();

    /// <summary>Reads a body of any kind. Its content decides what it is.</summary>
    public static PlaceList Read(ReadOnlyMemory<byte> body, PlaceOptions options)
    {
        var list = new PlaceListBuilder(options);
        new PlaceReader(list).ReadFile(body, depth: 0);
        return list.Build();
    }

    private static string ExtensionOf(ZipArchiveEntry entry) => Path.GetExtension(entry.FullName).ToLowerInvariant();

    private static string StemOf(ZipArchiveEntry entry) => Path.GetFileNameWithoutExtension(ZipFiles.NameOf(entry));

    /// <summary>The file beside one of a Shapefile's parts that has the same name and another extension.</summary>
    private static ZipArchiveEntry? PartOf(ZipFiles zip, ZipArchiveEntry entry, string extension) =>
        zip.Find(Path.ChangeExtension(entry.FullName.Replace('\\', '/'), extension));

    private void ReadFile(ReadOnlyMemory<byte> file, int depth)
    {
        switch (FormatSniffer.Of(file.Span))
        {
            case FileFormat.Zip:
                ReadZip(file, depth);
                break;
            case FileFormat.OldWorkbook:
                WorkbookPlaces.Read(file, list);
                break;
            case FileFormat.Kml:
                KmlPlaces.Read(file, list);
                break;
            case FileFormat.Text when BodyText.AsJson(file) is { } root:
                GeoJsonPlaces.Read(root, list);
                break;
            default:
                TablePlaces.ReadCsv(BodyText.ToUtf8(file), list);
                break;
        }
    }

    private void ReadZip(ReadOnlyMemory<byte> file, int depth)
    {
        using var zip = new ZipFiles(file, unpacked);
        if ((zip.Find("xl/workbook.xml") ?? zip.Find("xl/workbook.bin") ?? zip.Find("[Content_Types].xml")) is not null)
        {
            zip.CountAll();
            WorkbookPlaces.Read(file, list);
        }
        else if (zip.Find("mimetype") is not null && zip.Find("content.xml") is not null)
        {
            throw FileProblems.Unsupported("an OpenDocument file", FormatSniffer.SaveAsWorkbook);
        }
        else if (depth == MaxZipDepth)
        {
            throw PlaceLimits.Exceeded($"{MaxZipDepth} zips inside one another", "Unpack it first.");
        }
        else
        {
            ReadMembers(zip, depth);
        }
    }

    private void ReadMembers(ZipFiles zip, int depth)
    {
        var before = list.Count;
        var files = zip.Entries.Where(entry => ListExtensions.Contains(ExtensionOf(entry))).ToList();
        if (files.Count > PlaceLimits.ListsInAZip)
        {
            throw PlaceLimits.Exceeded($"{PlaceLimits.ListsInAZip} lists in a zip", "Send them in several requests.");
        }

        var shapefiles = files.FindAll(entry => ExtensionOf(entry) == ".shp");
        var copies = new List<string>();
        var empty = new List<(string Name, ProblemException Problem)>();
        foreach (var entry in files)
        {
            // Public bodies put one data set into a zip in several formats and encodings.
            if (shapefiles.Find(other => StemOf(other) == StemOf(entry) && (ExtensionOf(entry) != ".shp" || other.Crc32 == entry.Crc32))
                is { } original && original != entry)
            {
                copies.Add(entry.FullName);
            }
            else if (ReadMember(zip, entry, depth, isAlone: files.Count == 1) is { } problem)
            {
                empty.Add((entry.FullName, problem));
            }
        }

        if (list.Count == before)
        {
            throw empty is [var first, ..] ? first.Problem : NoPlacesIn(zip);
        }

        if (copies.Count > 0)
        {
            list.Warn(
                $"These files of the zip were taken for copies of a Shapefile of the same name, and not read: {UserText.List(copies)}.");
        }

        if (empty.Count > 0)
        {
            list.Warn($"These files of the zip have no positions, and were left out: {UserText.List(empty.Select(each => each.Name))}.");
        }

        var tables = shapefiles.Select(shp => PartOf(zip, shp, ".dbf")).ToHashSet();
        bool LacksShp(ZipArchiveEntry entry) => ExtensionOf(entry) == ".dbf" && !tables.Contains(entry);
        var unread = zip.Entries.Where(entry => UnreadExtensions.Contains(ExtensionOf(entry)) || LacksShp(entry)).ToList();
        if (unread.Count > 0)
        {
            list.Warn("These files of the zip are in a format that is not read, or lack their .shp, and were left out: " +
                $"{UserText.List(unread.Select(entry => entry.FullName))}.");
        }
    }

    private static ProblemException NoPlacesIn(ZipFiles zip)
    {
        if (zip.Entries.Any(entry => ExtensionOf(entry) == ".dbf") && zip.Entries.All(entry => ExtensionOf(entry) != ".shp"))
        {
            return ProblemException.InvalidBody("The zip has a Shapefile's .dbf without its .shp. Add that.")
                .WithReason("missingPart", ("part", ".shp"));
        }

        var names = UserText.List(zip.Entries.Select(ZipFiles.NameOf));
        return ProblemException.InvalidBody($"The zip has no Shapefile, KML, GeoJSON, CSV or workbook with places. It has {names}.")
            .WithReason("noPlaces");
    }

    /// <returns>The problem, if the file is no list of places at all; else null.</returns>
    private ProblemException? ReadMember(ZipFiles zip, ZipArchiveEntry entry, int depth, bool isAlone)
    {
        var outer = list.File;
        list.File = isAlone ? outer : ZipFiles.NameOf(entry);
        try
        {
            if (ExtensionOf(entry) == ".shp")
            {
                ReadShapefile(zip, entry);
            }
            else
            {
                ReadFile(zip.Unpack(entry), depth + 1);
            }

            return null;
        }
        catch (ProblemException problem)
        {
            var named = problem.WithDetail($"{UserText.Quote(entry.FullName)}: {problem.Message}", ("file", entry.FullName));
            return problem.Reason is "noPositionColumns" or "noPlaces" or "noRows" or "empty" ? named : throw named;
        }
        finally
        {
            list.File = outer;
        }
    }

    private void ReadShapefile(ZipFiles zip, ZipArchiveEntry shp)
    {
        ZipArchiveEntry? Part(string extension) => PartOf(zip, shp, extension);
        string? Text(string extension) =>
            Part(extension) is { Length: > 0 } entry ? Encoding.UTF8.GetString(BodyText.ToUtf8(zip.Unpack(entry, 1 << 20)).Span) : null;

        using var table = Part(".dbf") is { } dbf ? new DbfTable(zip.Unpack(dbf, PlaceLimits.UnpackedBytes), Text(".cpg")) : null;
        ShapefilePlaces.Read(zip.Unpack(shp, 2 * PlaceLimits.BodyBytes), table, Text(".prj"), list);
        if (table is null)
        {
            list.Warn("The Shapefile has no .dbf, so its places have no names.");
        }
    }
}
