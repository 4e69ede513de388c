namespace JmaVil.Core.Demo;

/// <summary>Smooth random texture that is the same on every run.</summary>
internal static class Noise
{
    /// <summary>A number from 0 to 1 for a point of an integer lattice.</summary>
    public static float At(int x, int y, int seed)
    {
        var hash = ((uint)x * 0x9E3779B1) ^ ((uint)y * 0x85EBCA77) ^ ((uint)seed * 0xC2B2AE3D);
        hash = (hash ^ (hash >> 15)) * 0x2C1B3C6D;
        hash = (hash ^ (hash >> 13)) * 0x297A2D39;
        return (hash >> 8) / (float)(1 << 24);
    }

    /// <summary>Layers of ever finer blobs, from 0 to 1 around a mean of 0.5. The largest are one unit wide.</summary>
    public static float Fractal(double x, double y, int layers, int seed)
    {
        float sum = 0, total = 0, weight = 1;
        for (var layer = 0; layer < layers; layer++, weight *= 0.55f)
        {
            sum += weight * Smooth(x, y, seed + layer);
            total += weight;

            // Turning each layer hides the lattice.
            (x, y) = ((1.6 * x) - (1.2 * y), (1.2 * x) + (1.6 * y));
        }

        return sum / total;
    }

    private static float Smooth(double x, double y, int seed)
    {
        var (left, top) = ((int)Math.Floor(x), (int)Math.Floor(y));
        var (across, down) = (Ease((float)(x - left)), Ease((float)(y - top)));
        return float.Lerp(
            float.Lerp(At(left, top, seed), At(left + 1, top, seed), across),
            float.Lerp(At(left, top + 1, seed), At(left + 1, top + 1, seed), across),
            down);
    }

    private static float Ease(float t) => t * t * (3 - (2 * t));
}
