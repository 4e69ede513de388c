using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace JmaVil.Core.Places.Formats;

/// <summary>One part of a form. A plain field has no file name.</summary>
internal sealed record FormPart(string Field, string? FileName, ReadOnlyMemory<byte> Content)
{
    public BundledFile ToFile() => new(FileName ?? Field, Content.Length, Crc32.HashToUInt32(Content.Span), Content.ToArray);
}

/// <summary>
/// Splits a <c>multipart/form-data</c> body (RFC 7578) without copying it. The boundary is taken from the body's first line,
/// because a watch stores its body without the request's headers.
/// </summary>
internal static partial class FormParts
{
    private const string Format = "form";
    private const int MaxBoundaryBytes = 200;
    private const int MaxHeaderBytes = 8 * 1024;

    public static List<FormPart> Split(ReadOnlyMemory<byte> body)
    {
        var rest = body.TrimStart(" \t\r\n"u8);
        var lineLength = rest.Span.IndexOfAny("\r\n"u8);
        if (lineLength is < 0 or > MaxBoundaryBytes)
        {
            throw FileProblems.Damaged(Format, "it does not start with its boundary");
        }

        var lineBreak = rest.Span[lineLength] == '\r' ? "\r\n"u8 : "\n"u8;
        byte[] delimiter = [.. lineBreak, .. rest.Span[..lineLength]];
        byte[] blankLine = [.. lineBreak, .. lineBreak];
        var parts = new List<FormPart>();
        rest = rest[lineLength..];
        while (!rest.Span.StartsWith("--"u8))
        {
            var length = rest.Span.IndexOf(delimiter);
            if (length < 0)
            {
                throw FileProblems.Damaged(Format, "it has no closing boundary");
            }

            if (parts.Count == PlaceLimits.ZipFiles)
            {
                throw PlaceLimits.Exceeded($"{PlaceLimits.ZipFiles:N0} files in a form", "Send only those with places.");
            }

            parts.Add(ReadPart(rest[..length], blankLine));
            rest = rest[(length + delimiter.Length)..];
        }

        // A browser sends a file input in which nothing was chosen as an empty file with no name.
        parts.RemoveAll(part => part is { FileName: "", Content.IsEmpty: true });
        return parts;
    }

    private static FormPart ReadPart(ReadOnlyMemory<byte> part, byte[] blankLine)
    {
        var headerLength = part.Span.IndexOf(blankLine);
        if (headerLength is < 0 or > MaxHeaderBytes)
        {
            throw FileProblems.Damaged(Format, "one of its parts has no end to its headers");
        }

        var bytes = part.Span[..headerLength];
        var headers = (Utf8.IsValid(bytes) ? Encoding.UTF8 : BodyText.Cp932).GetString(bytes);
        var parameters = DispositionParameter().Matches(headers);
        string? ValueOf(string name) => parameters
            .FirstOrDefault(match => match.Groups["name"].Value.Equals(name, StringComparison.OrdinalIgnoreCase))?.Groups["value"].Value;

        // As in filename*=utf-8''%E6%9C%AC.csv, the encoded name follows its charset and its language.
        var fileName = ValueOf("filename*") is { } encoded ? Uri.UnescapeDataString(encoded.Split('\'')[^1]) : ValueOf("filename");
        return new FormPart(ValueOf("name") ?? "", fileName, part[(headerLength + blankLine.Length)..]);
    }

    [GeneratedRegex(""";\s*(?<name>[\w*]+)=("(?<value>[^"]*)"|(?<value>[^;\s]*))""")]
    private static partial Regex DispositionParameter();
}
