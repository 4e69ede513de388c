using JmaVil.Core.Places.Formats;

namespace JmaVil.Core.Places.Files;

/// <summary>Chooses the reader for a body of places, and for each file in a zip or a form.</summary>
internal sealed class PlaceReader(PlaceListBuilder list)
{
    private const int MaxZipDepth = 2;

    private readonly UnpackedSizeCounter unpacked = new();

    /// <summary>Reads a body of any kind. Its content decides what it is.</summary>
    /// <param name="body">The body, which is not changed.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="maxBytes">The memory that it may take. A list that was accepted before is read with no such limit.</param>
    public static PlaceList Read(ReadOnlyMemory<byte> body, PlaceOptions options, long? maxBytes = null)
    {
        var list = new PlaceListBuilder(options, new ListSize(maxBytes));
        list.Size.Add(body.Length);
        var reader = new PlaceReader(list);
        if (FormatSniffer.Of(body.Span) == FileFormat.Form)
        {
            reader.ReadForm(body);
        }
        else
        {
            reader.ReadFile(body, depth: 0);
        }

        return list.Build();
    }

    private void ReadFile(ReadOnlyMemory<byte> file, int depth)
    {
        switch (FormatSniffer.Of(file.Span))
        {
            case FileFormat.Form:
                throw FileProblems.Unsupported("a form inside another file", "Send the file that is in it.");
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

    private void ReadForm(ReadOnlyMemory<byte> body)
    {
        // A form's only part is its file, even if it was sent as a plain field.
        var parts = FormParts.Split(body);
        var files = parts.Count == 1 ? parts : parts.FindAll(part => part.FileName is not null);
        switch (files)
        {
            case []:
                throw ProblemException.InvalidBody("The form has no file. Send one, as with curl -F file=@FILE.").WithReason("empty");
            case [var only]:
                ReadFile(only.Content, depth: 0);
                break;
            default:
                new BundlePlaces(files.ConvertAll(part => part.ToFile()), list, file => ReadFile(file, depth: 0)).Read();
                break;
        }

        if (parts.Count > files.Count)
        {
            list.WarnOfIgnoredMembers([.. parts.Where(part => part.FileName is null).Select(part => part.Field)]);
        }
    }

    private void ReadZip(ReadOnlyMemory<byte> file, int depth)
    {
        using var zip = new ZipFiles(file, unpacked);
        if (zip.Contains("xl/workbook.xml") || zip.Contains("xl/workbook.bin") || zip.Contains("[Content_Types].xml"))
        {
            zip.CountAll();
            WorkbookPlaces.Read(file, list);
        }
        else if (zip.Contains("mimetype") && zip.Contains("content.xml"))
        {
            throw FileProblems.Unsupported("an OpenDocument file", FormatSniffer.SaveAsWorkbook);
        }
        else if (depth == MaxZipDepth)
        {
            throw PlaceLimits.Exceeded($"{MaxZipDepth} zips inside one another", "Unpack it first.");
        }
        else
        {
            new BundlePlaces(zip.Files, list, member => ReadFile(member, depth + 1)).Read();
        }
    }
}
