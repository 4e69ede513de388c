using System.Numerics;
using System.Runtime.CompilerServices;
using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;

namespace JmaVil.Core.Storms.Motion;

/// <summary>
/// Advection interpolation: moves a core from its position in one frame to its position in the next, a cell at a time, and keeps each
/// cell's highest value. Its buffers hold logarithms over the same window, and are reused from core to core.
/// </summary>
internal sealed class CoreInterpolator(Frame earlier, Frame later, LogScale scale)
{
    /// <summary>The pixels around a core that move with it.</summary>
    private const int MarginPixels = 2;

    /// <summary>What is added to the logarithm half way. A mean of two pictures is flatter than the storm was.</summary>
    private const float MidwayBoost = 0.3f;

    /// <summary>The weight of each neighbour when the result is smoothed, since the path is known only to about a cell.</summary>
    private const float Smoothing = 0.1f;

    private static readonly int Lanes = Vector<float>.Count;

    private readonly byte[] scratch = new byte[later.Grid.Columns];
    private float[] before = [], after = [], blended = [], carried = [];
    private int stride;

    /// <summary>The cells that the last core may have crossed. It can reach off the grid.</summary>
    public Window Window { get; private set; }

    /// <summary>The estimate for one row of the window, counted from its top.</summary>
    public ReadOnlySpan<float> Row(int row) => carried.AsSpan(row * stride, Window.Columns);

    public void Interpolate(Window core, Shift shift)
    {
        var margin = MarginPixels * MotionImage.CellsPerPixel(later.Grid);
        var moving = core.Widen(margin);
        var (down, across) = shift.Rounded;

        // Sampling between cells and smoothing each look one cell further, and rounding may add another.
        Window = new Window(
            moving.FirstRow - Math.Max(down, 0), moving.FirstColumn - Math.Max(across, 0),
            moving.Rows + Math.Abs(down), moving.Columns + Math.Abs(across)).Widen(3);
        stride = Window.Columns + Lanes;
        Reset();
        Read(earlier, moving.Move(-down, -across).Widen(3), before);
        Read(later, moving.Widen(3), after);

        var steps = Math.Max((int)Math.Ceiling(Math.Max(Math.Abs(shift.Rows), Math.Abs(shift.Columns))), 2);
        for (var step = 1; step < steps; step++)
        {
            Blend(moving, shift, (float)step / steps);
        }

        Smooth();
    }

    private static Vector<float> At(float[] picture, int index) => new(picture, index);

    private int IndexOf(int row, int column) => ((row - Window.FirstRow) * stride) + column - Window.FirstColumn;

    private void Reset()
    {
        var length = (Window.Rows + 1) * stride;
        float[] Blank(float[] picture)
        {
            if (picture.Length < length)
            {
                return new float[2 * length];
            }

            Array.Clear(picture, 0, length);
            return picture;
        }

        (before, after, blended, carried) = (Blank(before), Blank(after), Blank(blended), Blank(carried));
    }

    private void Read(Frame frame, Window cells, float[] picture)
    {
        var part = cells.Intersect(frame.Grid.Whole);
        for (var row = part.FirstRow; row < part.EndRow; row++)
        {
            var levels = frame.Read(part.RunOf(row), scratch);
            var logs = picture.AsSpan(IndexOf(row, part.FirstColumn), levels.Length);
            for (var i = 0; i < levels.Length; i++)
            {
                logs[i] = scale.LogOf(levels[i]);
            }
        }
    }

    /// <summary>Moves both frames' pictures to a time between 0 and 1, and takes their mean, weighted by nearness in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blend(Window moving, Shift shift, float time)
    {
        var (toGo, whole) = ((1 - time) * shift, shift.Rounded);
        var (down, across) = toGo.Rounded;
        var (fromBefore, fromAfter) = (new Sampler(-time * shift, stride), new Sampler(toGo, stride));
        var toAfter = (down * stride) + across;
        var toBefore = toAfter - (whole.Rows * stride) - whole.Columns;
        var boost = new Vector<float>(MidwayBoost * 4 * time * (1 - time));
        for (var row = moving.FirstRow; row < moving.EndRow; row++)
        {
            var first = IndexOf(row - down, moving.FirstColumn - across);
            for (var done = 0; done < moving.Columns; done += Lanes)
            {
                var at = first + done;
                var isInside = Vector.LessThan(Vector<float>.Indices, new Vector<float>(moving.Columns - done));
                var (was, will) = (fromBefore.Read(before, at), fromAfter.Read(after, at));
                var mean = Vector.MinNative((was * (1 - time)) + (will * time) + boost, Vector.MaxNative(was, will));
                Vector.MaxNative(At(blended, at), mean & Vector.AsVectorSingle(isInside)).CopyTo(blended, at);

                // What both frames saw is carried whole, since sampling and smoothing would wear away a core of a few cells.
                var both = Vector.MinNative(At(before, at + toBefore), At(after, at + toAfter));
                Vector.MaxNative(At(carried, at), both & Vector.AsVectorSingle(isInside)).CopyTo(carried, at);
            }
        }
    }

    /// <summary>Raises what was carried to the smoothed blend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth()
    {
        static Vector<float> Mix(Vector<float> one, Vector<float> middle, Vector<float> other) =>
            middle + (Smoothing * (one + other - middle - middle));
        Vector<float> Across(int at) => Mix(At(blended, at - 1), At(blended, at), At(blended, at + 1));

        for (var at = stride + 1; at < (Window.Rows - 1) * stride; at += Lanes)
        {
            Vector.MaxNative(At(carried, at), Mix(Across(at - stride), Across(at), Across(at + stride))).CopyTo(carried, at);
        }
    }

    /// <summary>Reads a picture at a fixed offset that may end between cells, by bilinear interpolation.</summary>
    private readonly struct Sampler(Shift offset, int stride)
    {
        private readonly int cells = ((int)Math.Floor(offset.Rows) * stride) + (int)Math.Floor(offset.Columns);
        private readonly Vector<float> south = new((float)(offset.Rows - Math.Floor(offset.Rows)));
        private readonly Vector<float> east = new((float)(offset.Columns - Math.Floor(offset.Columns)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Read(float[] picture, int at)
        {
            var upper = Vector.Lerp(At(picture, at + cells), At(picture, at + cells + 1), east);
            var lower = Vector.Lerp(At(picture, at + cells + stride), At(picture, at + cells + stride + 1), east);
            return Vector.Lerp(upper, lower, south);
        }
    }
}
