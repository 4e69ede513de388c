using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace JmaVil.Core.Rendering.Deflate;

/// <summary>Packs bits, least significant first, into a buffer that has eight bytes to spare.</summary>
internal ref struct BitWriter(Span<byte> output)
{
    public const int MostBits = 56;

    private readonly Span<byte> output = output;
    private ulong pending;
    private int pendingCount;
    private int written;

    /// <summary>The bytes used so far, the last perhaps in part.</summary>
    public readonly int Length => written + (pendingCount > 0 ? 1 : 0);

    /// <summary>Writes up to <see cref="MostBits"/>. It always stores the pending bits, which is faster than a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong bits, int count)
    {
        pending |= bits << pendingCount;
        pendingCount += count;
        BinaryPrimitives.WriteUInt64LittleEndian(output[written..], pending);
        written += pendingCount >> 3;
        pending >>= pendingCount & ~7;
        pendingCount &= 7;
    }
}
