using System.Security.Cryptography;
using System.Text;

namespace JmaVil.Web.Configuration;

/// <summary>A key that clients must send.</summary>
internal sealed class Secret
{
    private readonly byte[] bytes;

    /// <param name="name">What an error calls the key, such as "The write key in data/write.key".</param>
    /// <param name="text">The key.</param>
    public Secret(string name, string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new StartException($"{name} cannot be sent in a header. Use printable ASCII alone.");
        }

        Text = text;
        bytes = Encoding.ASCII.GetBytes(text);
    }

    public string Text { get; }

    /// <summary>The offered text is cut or padded to the key's length, so the time taken says nothing of the key's letters.</summary>
    public bool Matches(ReadOnlySpan<char> offered)
    {
        // A text that is too short, or is not ASCII, leaves zeros at the end of the buffer. No key has a zero byte.
        var fitted = bytes.Length <= 256 ? stackalloc byte[bytes.Length] : new byte[bytes.Length];
        Ascii.FromUtf16(offered, fitted, out _);
        return CryptographicOperations.FixedTimeEquals(fitted, bytes) & offered.Length == bytes.Length;
    }
}
