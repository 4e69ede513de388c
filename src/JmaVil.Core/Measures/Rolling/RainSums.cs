using System.Runtime.CompilerServices;

namespace JmaVil.Core.Measures.Rolling;

/// <summary>The rain of some steps in each slot, and the minutes of those in which the slot was seen.</summary>
internal sealed class RainSums(int slots)
{
    public const int BytesPerSlot = sizeof(double) + sizeof(int);

    public double[] Rain { get; } = new double[slots];

    public int[] Minutes { get; } = new int[slots];

    public void CopyTo(RainSums other)
    {
        Rain.CopyTo(other.Rain, 0);
        Minutes.CopyTo(other.Minutes, 0);
    }

    public void Add(SlotValues step) => Add(step, sign: 1);

    public void Subtract(SlotValues step) => Add(step, sign: -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(SlotValues step, int sign)
    {
        var (rain, minutes, period) = (Rain, Minutes, sign * step.Minutes);
        for (var slot = 0; slot < rain.Length; slot++)
        {
            if (step.IsSeen(slot))
            {
                rain[slot] += sign * step.RainAt(slot);
                minutes[slot] += period;
            }
        }
    }
}
