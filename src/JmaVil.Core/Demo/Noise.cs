using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JmaVil.Core.Demo;

/// <summary>Deterministic value noise, computed for several points at a time.</summary>
internal static class Noise
{
    /// <summary>The number of points in one vector.</summary>
    public const int Lanes = 4;

    /// <summary>A number from 0 to 1 for a point of an integer lattice.</summary>
    public static float At(int x, int y, int seed) => At(Vector128.Create(x), Vector128.Create(y), seed)[0];

    /// <summary>Fractal noise with so many octaves, from 0 to 1 around a mean of 0.5. The first has a wavelength of one unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector128<float> Fractal(Vector256<double> x, Vector256<double> y, int octaves, int seed)
    {
        var (sum, total, weight) = (Vector128<float>.Zero, 0f, 1f);
        for (var octave = 0; octave < octaves; octave++, weight *= 0.55f)
        {
            sum += weight * Smooth(x, y, seed + octave);
            total += weight;

            // Rotating each octave hides the lattice.
            (x, y) = ((1.6 * x) - (1.2 * y), (1.2 * x) + (1.6 * y));
        }

        return sum / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> At(Vector128<int> x, Vector128<int> y, int seed)
    {
        var hash = (x.AsUInt32() * 0x9E3779B1) ^ (y.AsUInt32() * 0x85EBCA77) ^ Vector128.Create((uint)seed * 0xC2B2AE3D);
        hash = (hash ^ (hash >> 15)) * 0x2C1B3C6D;
        hash = (hash ^ (hash >> 13)) * 0x297A2D39;
        return Vector128.ConvertToSingle((hash >> 8).AsInt32()) / (1 << 24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Smooth(Vector256<double> x, Vector256<double> y, int seed)
    {
        var (left, top, one) = (FloorOf(x), FloorOf(y), Vector128<int>.One);
        var (across, down) = (SmoothStep(x), SmoothStep(y));
        return Vector128.Lerp(
            Vector128.Lerp(At(left, top, seed), At(left + one, top, seed), across),
            Vector128.Lerp(At(left, top + one, seed), At(left + one, top + one, seed), across),
            down);
    }

    /// <summary>Adding 1.5 × 2^52 leaves a whole number in a double's low bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> FloorOf(Vector256<double> x)
    {
        var bits = (Vector256.Floor(x) + Vector256.Create(1.5 * (1L << 52))).AsInt64();
        return Vector128.Narrow(bits.GetLower(), bits.GetUpper());
    }

    /// <summary>The smoothstep of the fractional part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> SmoothStep(Vector256<double> x)
    {
        var fraction = x - Vector256.Floor(x);
        var t = Vector128.Narrow(fraction.GetLower(), fraction.GetUpper());
        return t * t * (Vector128.Create(3f) - (2 * t));
    }
}
