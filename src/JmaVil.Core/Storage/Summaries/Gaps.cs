using System.Numerics;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Pieces;

namespace JmaVil.Core.Storage.Summaries;

/// <summary>How often a cell was missing in a day, in a byte: 0 if it always was, else one more than the number of frames.</summary>
/// <param name="framesBefore">As a fold, how many frames it has already taken.</param>
internal readonly struct Gaps(int framesBefore) : IFold
{
    public const byte NeverSeen = 0;

    /// <summary>This stands for any higher count too. The bytes above it are left for the digits of run lengths.</summary>
    public const byte Unknown = 200;

    /// <summary>The number of frames, out of a day's; null if there were too many to count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int? CountOf(byte gaps, Day day) => gaps switch { NeverSeen => day.Frames.Length, Unknown => null, _ => gaps - 1 };

    public Vector<byte> Apply(Vector<byte> gathered, Vector<byte> levels)
    {
        var (wasUnseen, isMissing) = (Vector.IsZero(gathered), Vector.IsZero(levels));
        var atFirstSight = Vector.AndNot(new Vector<byte>((byte)Math.Min(framesBefore + 1, Unknown)), isMissing);
        return Vector.ConditionalSelect(
            wasUnseen, atFirstSight, Vector.Min(gathered + (isMissing & Vector<byte>.One), new Vector<byte>(Unknown)));
    }
}
