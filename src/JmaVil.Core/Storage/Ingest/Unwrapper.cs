namespace JmaVil.Core.Storage.Ingest;

/// <summary>
/// Unpacks one upload or file and yields each GRIB message in it. Formats are detected by content, never by name. Any content may be
/// messages and wrappers concatenated, as by <c>cat</c>. Every byte is part of a message, is known padding or framing, or is reported.
/// </summary>
/// <param name="limits">Counts what is unpacked.</param>
/// <param name="take">Receives each message.</param>
/// <param name="refuse">Receives everything that is not a message, with its path through the wrappers.</param>
/// <param name="cancel">Stops the work.</param>
internal sealed class Unwrapper(
    IngestLimits limits, Func<Member, byte[], Task> take, Func<string, ProblemException, Task> refuse, CancellationToken cancel)
{
    private static readonly ProblemException NoMessage = new ProblemException(
        ProblemCode.NothingUsable,
        "It holds no GRIB message. Send JMA's file as it came (with curl, --data-binary @FILE), or in tar, zip, gzip, bzip2, xz or zstd.")
        .WithReason("notGrib");

    /// <exception cref="ProblemException">The upload is past a limit, and the rest of it was not read.</exception>
    public Task UnwrapAsync(string name, Stream content) => ReadAsync(new Member(UserText.Escape(name), name, Depth: 0), content);

    private async Task ReadAsync(Member member, Stream content)
    {
        using var input = new PeekableStream(content, cancel);
        var found = 0L;
        while (!input.Peek(1).IsEmpty)
        {
            var start = input.Position;
            var wrapper = Wrapper.At(input);
            var isMessage = wrapper is null && MessageExtractor.StartsMessage(input.Peek(8));
            if (!isMessage && wrapper is null && PaddingScanner.TrySkipPadding(input))
            {
                continue;
            }

            limits.CountMember();
            found++;
            var where = isMessage ? $"message {found}, from byte {start}" : $"from byte {start}";
            var item = found == 1 ? member : member with { Name = $"{member.Name} ({where})" };
            if (isMessage)
            {
                await ReadMessageAsync(item, input);
            }
            else if (wrapper is null)
            {
                await refuse(item.Name, SkipStray(input, isFirst: found == 1));
            }
            else
            {
                await OpenAsync(wrapper, item with { Depth = item.Depth + 1 }, input);
            }
        }

        if (found == 0)
        {
            limits.CountMember();
            await refuse(member.Name, NoMessage);
        }
    }

    private async Task ReadMessageAsync(Member member, PeekableStream input)
    {
        var (message, problem) = MessageExtractor.Take(input);
        if (message is not null)
        {
            await take(member, message);
            return;
        }

        await refuse(member.Name, problem!);
        PaddingScanner.SkipStray(input);
    }

    /// <returns>What to report of the bytes.</returns>
    private static ProblemException SkipStray(PeekableStream input, bool isFirst)
    {
        var start = input.Position;
        var isSuspect = PaddingScanner.SkipStray(input);
        if (isFirst && input.Peek(1).IsEmpty)
        {
            return NoMessage;
        }

        var stray = $"{input.Position - start:N0} bytes from byte {start:N0} are no GRIB message and no known wrapper";
        return isSuspect
            ? new ProblemException(ProblemCode.DamagedMessage, $"{stray}. They may be a frame that is damaged or cut short.")
            : new ProblemException(ProblemCode.NothingUsable, $"{stray}.").WithReason("strayBytes");
    }

    private async Task OpenAsync(Wrapper wrapper, Member member, PeekableStream input)
    {
        if (wrapper.RefusalAt(member.Depth) is { } refusal)
        {
            input.SkipRest();
            await refuse(member.Name, refusal);
            return;
        }

        // Buffering stays outside the try block, because a read error here is damage to the enclosing wrapper.
        if (wrapper != Wrapper.Tar)
        {
            await input.MakeSeekableAsync();
        }

        try
        {
            if (wrapper == Wrapper.Tar)
            {
                await UntarAsync(member, input);
            }
            else if (wrapper == Wrapper.Zip)
            {
                await UnzipAsync(member, input);
            }
            else
            {
                await DecompressAsync(wrapper, member, input);
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or EndOfStreamException)
        {
            await refuse(member.Name, new ProblemException(
                ProblemCode.DamagedMessage, $"The {wrapper.Name} is damaged or cut short: {UserText.Escape(exception.Message)}"));

            // A tar's later members can still be read. In other formats, the data after the damage is compressed or has lost its checksum.
            if (wrapper != Wrapper.Tar || exception is EndOfStreamException)
            {
                input.SkipRest();
            }
        }
    }

    private async Task DecompressAsync(Wrapper wrapper, Member member, PeekableStream input)
    {
        var (content, end, damage) = CompressedStreams.Open(wrapper, input, limits);
        if (content is not null)
        {
            await using (content)
            {
                await ReadAsync(member, content);
            }
        }

        if (damage is not null)
        {
            throw new InvalidDataException($"{damage} Nothing from byte {end:N0} on was read.");
        }

        input.Position = end;
    }

    private async Task UnzipAsync(Member member, PeekableStream input)
    {
        using var zip = new ZipMembers(input, limits);
        foreach (var entry in zip.Files)
        {
            var file = member.Child(entry.FullName);
            if (zip.FaultIn(entry) is { } damage)
            {
                limits.CountMember();
                await refuse(file.Name, new ProblemException(ProblemCode.DamagedMessage, $"The zip member cannot be read: {damage}"));
                continue;
            }

            await using var content = entry.Open();
            await ReadAsync(file, content);
        }

        if (zip.CountUnlisted() is var unlisted and > 0)
        {
            var detail = $"{unlisted:N0} bytes of the zip are in no file that it lists. 'zip -FF' may recover them.";
            await refuse(member.Name, new ProblemException(ProblemCode.NothingUsable, detail).WithReason("strayBytes"));
        }

        input.Position = zip.End;
    }

    private async Task UntarAsync(Member member, PeekableStream input)
    {
        foreach (var (name, content) in TarMembers.In(input))
        {
            if (content is null)
            {
                limits.CountMember();
                continue;
            }

            await ReadAsync(member.Child(name), content);
        }
    }
}
