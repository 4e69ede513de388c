using System.Text;
using System.Text.Unicode;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Decodes file names of unknown encoding: as UTF-8 if they are valid in it, or else as CP932, which Japanese Windows writes.
/// </summary>
internal sealed class NameEncoding : Encoding
{
    public static readonly NameEncoding Instance = new();

    private static readonly Encoding Cp932 = CodePagesEncodingProvider.Instance.GetEncoding(932)!;

    public override int GetCharCount(byte[] bytes, int index, int count) => Of(bytes, index, count).GetCharCount(bytes, index, count);

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) =>
        Of(bytes, byteIndex, byteCount).GetChars(bytes, byteIndex, byteCount, chars, charIndex);

    public override int GetMaxCharCount(int byteCount) => UTF8.GetMaxCharCount(byteCount);

    public override int GetByteCount(char[] chars, int index, int count) => UTF8.GetByteCount(chars, index, count);

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        UTF8.GetBytes(chars, charIndex, charCount, bytes, byteIndex);

    public override int GetMaxByteCount(int charCount) => UTF8.GetMaxByteCount(charCount);

    private static Encoding Of(byte[] bytes, int index, int count) => Utf8.IsValid(bytes.AsSpan(index, count)) ? UTF8 : Cp932;
}
