using System.Text.RegularExpressions;

namespace JmaVil.Tests.Web;

[Slow]
public class JoinedUploadTests
{
    private static readonly byte[] Model = Made.Vil("2020-01-01T00:00Z", 10);

    [Fact]
    public async Task Of_frames_joined_wrapped_and_cut_at_random_each_is_stored_or_covered_by_a_reported_fault()
    {
        await using var server = await TestServer.StartAsync();
        var (lost, whole) = (0, 0);
        for (var seed = 0; seed < 250; seed++)
        {
            var upload = new Upload(seed);
            var answer = await server.UploadAsync(upload.Row("upload", depth: 0));
            var result = await answer.JsonAsync(answer.StatusCode);
            var stored = result["frames"].Each<string>("revision");
            var faults = result["rejected"].Each<string>("name").Concat(result["skipped"].Each<string>("name"))
                .Select(name => Regex.Replace(name, @" \([^)]*\)", "")).ToList();

            var missing = upload.Frames.Where(frame => !stored.Contains(frame.Revision)).ToList();
            Assert.True(upload.IsCut || (missing.Count, faults.Count) == (0, 0), $"Seed {seed} was whole, and gave {result}");
            Assert.All(missing, frame => Assert.True(
                faults.Any(fault => $"{frame.Path}/".StartsWith($"{fault}/", StringComparison.Ordinal)),
                $"Seed {seed} lost a frame of {frame.Path}, and gave {result}"));
            (lost, whole) = (lost + missing.Count, whole + (upload.IsCut ? 0 : 1));
        }

        Assert.True(lost > 100 && whole > 50, $"The cases are one-sided: {lost} frames were lost, and {whole} uploads were whole.");
    }

    private sealed class Upload(int seed)
    {
        private readonly Random random = new(seed);
        private int names;

        public List<(string Revision, string Path)> Frames { get; } = [];

        public bool IsCut { get; private set; }

        /// <summary>Files joined by cat. A cut is inside one of them, since a cut between two cannot be known.</summary>
        public byte[] Row(string path, int depth) => [.. Enumerable.Range(0, random.Next(1, 4)).SelectMany(_ =>
        {
            var file = File(path, depth);
            var length = random.Next(10) > 0 ? file.Length : random.Next(1, file.Length);
            IsCut |= length < file.Length;

            // Nor can a tar's lost end be known if another tar begins just where its next member would.
            return file[..(length < file.Length && length % 512 == 0 ? length - 1 : length)];
        })];

        private byte[] File(string path, int depth)
        {
            (string, byte[])[] Members() =>
                [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => $"m{names++}")
                    .Select(name => (name, Row($"{path}/{name}", depth + 1)))];
            return (depth == 3 ? -1 : random.Next(14 + (6 * depth))) switch
            {
                0 or 1 => Made.Gzip(Row(path, depth + 1)),
                2 => Packed.Bzip2(Row(path, depth + 1)),
                3 => Packed.Xz(Row(path, depth + 1)),
                4 => Packed.Zstd(Row(path, depth + 1)),
                5 or 6 => Made.Tar(Members()),
                7 => Packed.OldTar(Members()),
                8 => Made.Zip(Members()),
                _ => Frame(path),
            };
        }

        private byte[] Frame(string path)
        {
            var frame = Model.At(Made.Time("2020-01-01T00:00Z").AddMinutes(10 * Frames.Count));
            Frames.Add((Expected.Sha256(frame)[..16], path));
            return frame;
        }
    }
}
