using System.Text;
using System.Text.Json;

namespace JmaVil.Core.Places.Formats;

/// <summary>
/// The text of one JSON value, taken apart on demand. A <see cref="JsonDocument"/> would index every number first,
/// in up to six times the memory of the text. The default slice stands for a member that is absent.
/// </summary>
internal readonly struct JsonSlice(ReadOnlyMemory<byte> utf8)
{
    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public bool IsObject => utf8.Span is [(byte)'{', ..];

    public bool IsArray => utf8.Span is [(byte)'[', ..];

    public bool IsNothing => utf8.Span is [] or [(byte)'n', ..];

    /// <summary>A string's content, or any other value as it is written; null for null.</summary>
    public string? Text
    {
        get
        {
            if (utf8.Span is not [(byte)'"', ..])
            {
                return IsNothing ? null : Encoding.UTF8.GetString(utf8.Span);
            }

            try
            {
                return Reader().GetString();
            }
            catch (InvalidOperationException)
            {
                throw ProblemException.InvalidBody(
                    $"The text {UserText.Quote(Encoding.UTF8.GetString(utf8.Span))} has half a surrogate pair.");
            }
        }
    }

    private ReadOnlySpan<byte> Utf8 => utf8.Span;

    /// <summary>Checks the syntax of a whole document, so that its slices can be read without further checks.</summary>
    public static JsonSlice Parse(ReadOnlyMemory<byte> document)
    {
        try
        {
            var reader = new Utf8JsonReader(document.Span, Lenient);
            reader.Read();
            var root = Current(ref reader, document);

            // Reading past the root throws if anything but white space follows it.
            reader.Read();
            return root;
        }
        catch (JsonException exception)
        {
            var cause = exception.Message.Split(" LineNumber:")[0];
            var hint = exception is { LineNumber: 0, BytePositionInLine: < 5 }
                ? " To send a file with curl, write --data-binary @FILE."
                : "";
            throw ProblemException.InvalidBody(
                $"The body is not JSON, at line {exception.LineNumber + 1}, byte {exception.BytePositionInLine + 1}: " +
                $"{UserText.Escape(cause)}{hint}").WithReason("notJson", ("line", exception.LineNumber + 1));
        }
    }

    /// <summary>A reader that stands on the value's first token.</summary>
    public Utf8JsonReader Reader()
    {
        var reader = new Utf8JsonReader(utf8.Span, Lenient);
        reader.Read();
        return reader;
    }

    /// <summary>The members with these names, in one pass. All are absent if this is no object.</summary>
    public JsonSlice[] Members(params ReadOnlySpan<string> names)
    {
        var found = new JsonSlice[names.Length];
        if (!IsObject)
        {
            return found;
        }

        for (var reader = Reader(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            var name = NameAt(ref reader);
            reader.Read();
            var value = Current(ref reader, utf8);
            if (names.IndexOf(name) is var index and >= 0)
            {
                found[index] = value;
            }
        }

        return found;
    }

    public JsonSlice Member(string name) => Members(name)[0];

    /// <summary>
    /// The text of the name or value at which a reader of this slice stands, in a buffer that grows as needed. Null is empty.
    /// The reader is left at the value's end.
    /// </summary>
    public ReadOnlySpan<char> TextAt(ref Utf8JsonReader reader, ref char[] buffer)
    {
        var text = reader.TokenType switch
        {
            JsonTokenType.Null => [],
            JsonTokenType.StartObject or JsonTokenType.StartArray => Current(ref reader, utf8).Utf8,
            _ => reader.ValueSpan,
        };
        if (buffer.Length < text.Length)
        {
            buffer = new char[text.Length];
        }

        try
        {
            return buffer.AsSpan(0, reader.ValueIsEscaped ? reader.CopyString(buffer) : Encoding.UTF8.GetChars(text, buffer));
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair stays as its escape.
            return buffer.AsSpan(0, Encoding.UTF8.GetChars(text, buffer));
        }
    }

    /// <summary>An array's items; null if there are more than the limit.</summary>
    public List<JsonSlice>? Items(int limit)
    {
        var items = new List<JsonSlice>();
        for (var reader = Reader(); reader.Read() && reader.TokenType != JsonTokenType.EndArray;)
        {
            if (items.Count == limit)
            {
                return null;
            }

            items.Add(Current(ref reader, utf8));
        }

        return items;
    }

    private static JsonSlice Current(ref Utf8JsonReader reader, ReadOnlyMemory<byte> text)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return new JsonSlice(text[start..(int)reader.BytesConsumed]);
    }

    private string NameAt(ref Utf8JsonReader reader) => reader.ValueIsEscaped
        ? new JsonSlice(utf8.Slice((int)reader.TokenStartIndex, reader.ValueSpan.Length + 2)).Text!
        : reader.GetString()!;
}
