using System.Buffers;
using JmaVil.Core.Radar.Products;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Pieces;

/// <summary>The requested pieces of one frame or summary, in request order. The instance is reused for the next frame.</summary>
internal sealed class PieceSet
{
    private readonly ArrayBufferWriter<byte> bytes = new(64 * 1024);
    private readonly ArrayBufferWriter<byte> headBytes = new();
    private readonly List<(int Start, int EntryLength, int End)> pieces = [];
    private byte[] trailer = [];
    private LevelTable? table;
    private byte[] headValues = [];
    private LevelTable? wholeTable;

    public int Count => pieces.Count;

    /// <summary>The bytes of all its pieces.</summary>
    public int Length => bytes.WrittenCount;

    public bool IsSound
    {
        get
        {
            var sound = 0;
            while (sound < Count && this[sound].IsSound)
            {
                sound++;
            }

            return sound == Count;
        }
    }

    /// <summary>Up to the highest level that the frame may hold.</summary>
    public LevelTable Table => table ??= RowIndex.TableIn(trailer);

    /// <summary><see cref="Table"/> with the unused levels too, if the head of the message was read and agrees with it.</summary>
    public LevelTable WholeTable
    {
        get
        {
            if (wholeTable?.DecimalScale != Table.DecimalScale)
            {
                wholeTable = MessageHead.TableOf(Table.DecimalScale, headValues);
            }

            return Level.Starts(wholeTable, Table) ? wholeTable : Table;
        }
    }

    public ReadOnlySpan<byte> Trailer => trailer;

    /// <summary>The first bytes of the message, if they were requested.</summary>
    public ReadOnlySpan<byte> Head => headBytes.WrittenSpan;

    public PackedPiece this[int index] => PieceIn(bytes.WrittenSpan, pieces[index], trailer);

    public void Start(ReadOnlySpan<byte> newTrailer)
    {
        bytes.ResetWrittenCount();
        pieces.Clear();
        if (!newTrailer.SequenceEqual(trailer))
        {
            trailer = newTrailer.ToArray();
            table = null;
        }
    }

    public void SetHead(ReadOnlySpan<byte> head)
    {
        headBytes.ResetWrittenCount();
        headBytes.Write(head);
        var values = MessageHead.LevelValuesIn(head);
        if (!values.SequenceEqual(headValues))
        {
            headValues = values.ToArray();
            wholeTable = null;
        }
    }

    public void Add(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> codes)
    {
        var start = bytes.WrittenCount;
        bytes.Write(entry);
        bytes.Write(codes);
        pieces.Add((start, entry.Length, bytes.WrittenCount));
    }

    /// <summary>Copies the set, so that it survives the next frame. The memory must have <see cref="Length"/> bytes.</summary>
    public Copy CopyInto(Memory<byte> memory)
    {
        bytes.WrittenSpan.CopyTo(memory.Span);
        return new Copy(memory, [.. pieces], trailer);
    }

    private static PackedPiece PieceIn(ReadOnlySpan<byte> bytes, (int Start, int EntryLength, int End) at, byte[] trailer) =>
        new(bytes.Slice(at.Start, at.EntryLength), bytes[(at.Start + at.EntryLength)..at.End], trailer);

    /// <summary>An immutable copy of a set.</summary>
    public readonly struct Copy(Memory<byte> bytes, (int Start, int EntryLength, int End)[] pieces, byte[] trailer)
    {
        public PackedPiece this[int index] => PieceIn(bytes.Span, pieces[index], trailer);
    }

    /// <summary>A view of a set that starts at one of its pieces.</summary>
    public readonly struct Layer(PieceSet set, int first)
    {
        public PackedPiece this[int index] => set[first + index];
    }
}
