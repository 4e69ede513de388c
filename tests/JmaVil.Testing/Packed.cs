using System.Diagnostics;
using System.Formats.Tar;

namespace JmaVil.Testing;

/// <summary>Wrappers made by the programs that users make them with, which share no code with the server's readers.</summary>
internal static class Packed
{
    public static byte[] Bzip2(byte[] content) => Through("bzip2", content, "-1");

    public static byte[] Xz(byte[] content, params string[] options) => Through("xz", content, ["-0", .. options]);

    public static byte[] Zstd(byte[] content) => Through("zstd", content);

    /// <summary>A tar of Unix version 7, which has no <c>ustar</c> mark.</summary>
    public static byte[] OldTar(params (string Name, byte[] Content)[] members)
    {
        var output = new MemoryStream();
        using (var tar = new TarWriter(output, TarEntryFormat.V7))
        {
            foreach (var (name, content) in members)
            {
                tar.WriteEntry(new V7TarEntry(TarEntryType.V7RegularFile, name)
                {
                    DataStream = new MemoryStream(content),
                    ModificationTime = DateTimeOffset.UnixEpoch,
                });
            }
        }

        return output.ToArray();
    }

    private static byte[] Through(string program, byte[] content, params string[] options)
    {
        using var scratch = new Scratch();
        string[] arguments = [.. options, "-qc", scratch.Write("content", content)];
        using var process = Process.Start(new ProcessStartInfo(Needs.Program(program), arguments) { RedirectStandardOutput = true });
        var output = new MemoryStream();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.ToArray();
    }
}
