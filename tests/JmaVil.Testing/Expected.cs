using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace JmaVil.Testing;

/// <summary>The outside data: JMA's files, and what an independent decoder found in each field of them.</summary>
internal static class Expected
{
    public static IEnumerable<(string Path, JsonArray Fields)> Files() =>
        JsonNode.Parse(File.ReadAllText(Needs.Data("data/expected.json"))).AsObject()
            .Select(file => (Needs.Data($"data/{file.Key}"), file.Value.AsArray()));

    /// <summary>The one data file whose name has all the parts given.</summary>
    public static string FileWith(params string[] parts) => Directory.EnumerateFiles(Needs.Data("data"), "*", SearchOption.AllDirectories)
        .Single(path => parts.All(Path.GetFileName(path).Contains));

    public static byte[] Unpacked(string path)
    {
        using var file = File.OpenRead(path);
        using var message = new MemoryStream();
        (path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : (Stream)file).CopyTo(message);
        return message.ToArray();
    }

    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
