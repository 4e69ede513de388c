using System.IO.Compression;
using System.IO.Hashing;

namespace JmaVil.Core.Ingest;

/// <summary>
/// Takes the gzip, tar and zip off one upload, by content and never by name, and hands on each GRIB message inside.
/// Compressed data is read twice: first to check its size and checksum, so that nothing from a damaged wrapper is handed on.
/// </summary>
/// <param name="take">Receives each message, under a name that leads to it.</param>
/// <param name="refuse">Hears of each member that gave no message.</param>
/// <param name="cancel">Stops the work.</param>
internal sealed class Unwrapper(Func<string, byte[], Task> take, Action<string, ProblemException> refuse, CancellationToken cancel)
{
    private readonly byte[] scratch = new byte[64 * 1024];
    private long unpacked;
    private int members;

    // Without this, GZipStream takes data that is cut short for data that has ended.
    static Unwrapper() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    /// <exception cref="ProblemException">The upload is past a limit, and the rest of it was not read.</exception>
    public Task UnwrapAsync(string name, Stream content) => UnwrapAsync(UserText.Escape(name), content, depth: 0);

    private static string? WrapperOf(ReadOnlySpan<byte> head) => head switch
    {
        _ when MessageScanner.StartsMessage(head) => null,
        [0x1F, 0x8B, 8, ..] => "gzip",
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => "zip",
        _ when TarMembers.StartsTar(head) => "tar",
        _ => null,
    };

    private async Task UnwrapAsync(string name, Stream content, int depth)
    {
        CountMember();
        var scanner = new MessageScanner(new MeteredStream(content, _ => cancel.ThrowIfCancellationRequested()));
        var wrapper = WrapperOf(scanner.Peek(TarMembers.BlockLength));
        if (wrapper is null)
        {
            await ScanAsync(name, scanner);
        }
        else if (depth == IngestLimits.NestedWrappers)
        {
            refuse(name, new ProblemException(ProblemCode.UploadTooLarge, "It is past the limit of 3 nested wrappers. Unpack it first."));
        }
        else
        {
            try
            {
                await OpenAsync(wrapper, name, content, scanner, depth + 1);
            }
            catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
            {
                refuse(name, new ProblemException(
                    ProblemCode.DamagedMessage, $"The {wrapper} is damaged or cut short: {UserText.Escape(fault.Message)}"));
            }
        }
    }

    private async Task OpenAsync(string wrapper, string name, Stream content, MessageScanner scanner, int depth)
    {
        if (wrapper == "tar")
        {
            await UntarAsync(name, scanner.Rest(), depth);
            return;
        }

        await using var spool = content.CanSeek ? null : await Spool.CopyAsync(scanner.Rest(), cancel);
        await (wrapper == "gzip" ? GunzipAsync(name, spool ?? content, depth) : UnzipAsync(name, spool ?? content, depth));
    }

    private async Task ScanAsync(string name, MessageScanner scanner)
    {
        var count = 0;
        for (; scanner.MoveToMessage(); count++)
        {
            var messageName = count == 0 ? name : $"{name} (message {count + 1}, from byte {scanner.Offset})";
            if (count > 0)
            {
                CountMember();
            }

            byte[] message;
            try
            {
                message = scanner.TakeMessage();
            }
            catch (ProblemException problem)
            {
                refuse(messageName, problem);
                continue;
            }

            await take(messageName, message);
        }

        if (count == 0)
        {
            refuse(name, new ProblemException(
                ProblemCode.NothingUsable,
                "It holds no GRIB message. Send JMA's file as it came (with curl, --data-binary @FILE), or in gzip, tar or zip."));
        }
    }

    private async Task GunzipAsync(string name, Stream packed, int depth)
    {
        GZipStream Open()
        {
            packed.Position = 0;
            return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        }

        Measure(Open());
        await using var content = Open();
        await UnwrapAsync(name, content, depth);
    }

    private async Task UnzipAsync(string name, Stream packed, int depth)
    {
        using var zip = ZipMembers.List(packed);
        foreach (var entry in zip.Entries.Where(entry => !entry.FullName.EndsWith('/')))
        {
            var member = MemberName(name, entry.FullName);
            if (FaultIn(entry) is { } fault)
            {
                CountMember();
                refuse(member, new ProblemException(ProblemCode.DamagedMessage, $"The zip member cannot be read: {fault}"));
                continue;
            }

            await using var content = entry.Open();
            await UnwrapAsync(member, content, depth);
        }
    }

    private string? FaultIn(ZipArchiveEntry entry)
    {
        try
        {
            return entry.IsEncrypted ? "It is encrypted."
                : ZipMembers.Guard(() => Measure(entry.Open())) == entry.Crc32 ? null : "Its checksum is wrong.";
        }
        catch (InvalidDataException fault)
        {
            return UserText.Escape(fault.Message);
        }
    }

    private async Task UntarAsync(string name, Stream packed, int depth)
    {
        foreach (var (member, content) in TarMembers.In(packed))
        {
            if (content is null)
            {
                CountMember();
            }
            else
            {
                await UnwrapAsync(MemberName(name, member), content, depth);
            }
        }
    }

    private static string MemberName(string wrapper, string member) => $"{wrapper}/{UserText.Escape(member, maxLength: 200)}";

    /// <summary>Unpacks to nowhere, counting the bytes against the limit.</summary>
    /// <returns>Their CRC-32.</returns>
    private uint Measure(Stream unpacking)
    {
        using (unpacking)
        {
            var checksum = new Crc32();
            while (unpacking.Read(scratch) is var count and > 0)
            {
                cancel.ThrowIfCancellationRequested();
                checksum.Append(scratch.AsSpan(0, count));
                if ((unpacked += count) > IngestLimits.UnpackedBytes)
                {
                    throw IngestLimits.Past("1 GB unpacked");
                }
            }

            return checksum.GetCurrentHashAsUInt32();
        }
    }

    private void CountMember()
    {
        if (++members > IngestLimits.Members)
        {
            throw IngestLimits.Past("20,000 members");
        }
    }
}
