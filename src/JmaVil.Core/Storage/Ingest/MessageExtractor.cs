using System.Buffers.Binary;
using JmaVil.Core.Radar.Frames;
using JmaVil.Grib;

namespace JmaVil.Core.Storage.Ingest;

/// <summary>Extracts one GRIB message from a stream.</summary>
internal static class MessageExtractor
{
    private const int IndicatorLength = 16;

    /// <summary>A readme may say "GRIB2", so the word starts a message only if octet 8 is an edition.</summary>
    public static bool StartsMessage(ReadOnlySpan<byte> bytes) => bytes.Length >= 8 && bytes.StartsWith("GRIB"u8) && bytes[7] is 1 or 2;

    /// <returns>The message, or why it is incomplete. Its length cannot be trusted then, so only 4 bytes are consumed.</returns>
    public static (byte[]? Message, ProblemException? Problem) Take(PeekableStream input)
    {
        var indicator = input.Peek(IndicatorLength);
        var length = indicator.Length == IndicatorLength && indicator[7] == 2 ? BinaryPrimitives.ReadUInt64BigEndian(indicator[8..]) : 0;
        if (length > IngestLimits.MessageBytes)
        {
            input.Skip(4);
            return (null, new ProblemException(
                ProblemCode.UploadTooLarge, $"Section 0, offset 8: a length of {length:N0} bytes is past the limit of 32 MB a message."));
        }

        var message = input.PeekMemory(Math.Max((int)length, IndicatorLength));
        var isWhole = message.Length == (int)length && message.Span.EndsWith("7777"u8);
        input.Skip(isWhole ? message.Length : 4);
        return isWhole ? (Copy(message.Span), null) : (null, Diagnose(message));
    }

    /// <summary>
    /// The copy is pinned, because the garbage collector would otherwise move it between generations while its batch waits.
    /// </summary>
    private static byte[] Copy(ReadOnlySpan<byte> message)
    {
        var copy = GC.AllocateUninitializedArray<byte>(message.Length, pinned: true);
        message.CopyTo(copy);
        return copy;
    }

    private static ProblemException Diagnose(ReadOnlyMemory<byte> broken)
    {
        try
        {
            GribMessage.Parse(broken);
            throw new InvalidOperationException("A message with no end was parsed.");
        }
        catch (GribFormatException exception)
        {
            var problem = FrameMessage.ProblemOf(exception);
            return problem.Code == ProblemCode.NothingUsable ? problem.WithReason("otherProduct") : problem;
        }
    }
}
