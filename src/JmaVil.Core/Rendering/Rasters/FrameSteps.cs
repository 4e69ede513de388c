using JmaVil.Core.Radar.Frames;
using JmaVil.Core.Radar.Grids;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Runtime.Caching;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>The steps of a cube that has one for each frame.</summary>
/// <param name="frames">At least one.</param>
/// <param name="window">The cells.</param>
/// <param name="mayOverlap">Whether the frames' periods may overlap.</param>
/// <param name="open">Opens the frame that is now stored for an entry's time.</param>
internal sealed class FrameSteps(
    IReadOnlyList<FrameEntry> frames, Window window, bool mayOverlap, Func<FrameEntry, Task<Lease<Frame>?>> open)
    : CubeSteps(window)
{
    private const string OverlapWarning =
        "Each step is the rain of the hour before it, and those hours overlap, so a sum over time counts the rain up to six times. " +
        "Ask for the cube with every=hour to get steps that can be summed.";

    private Lease<Frame>? frame;
    private float[] valueOfLevel = [];

    public override IReadOnlyList<(DateTime Start, DateTime End)> Periods =>
        field ??= [.. frames.Select(each => (each.PeriodStart, each.Time))];

    public override IReadOnlyList<CubeVariable> Variables { get; } = [VariableOf(frames[0].Product, mayOverlap)];

    public override async Task LoadAsync(int step)
    {
        Dispose();
        var entry = frames[step];
        frame = await open(entry);
        if (frame?.Value.Entry.Revision != entry.Revision)
        {
            throw new ProblemException(ProblemCode.FrameNotFound, $"{entry} was replaced or deleted while it was read. Ask again.");
        }

        valueOfLevel = Array.ConvertAll(Level.ValuesIn(frame.Value.Table), value => (float?)value ?? float.NaN);
    }

    public override void ReadRow(int variable, int row, Span<float> values)
    {
        var levels = frame!.Value.Read(Window.RunOf(Window.FirstRow + row), stackalloc byte[Window.Columns]);
        for (var column = 0; column < levels.Length; column++)
        {
            values[column] = valueOfLevel[levels[column]];
        }
    }

    public override void Dispose()
    {
        frame?.Dispose();
        frame = null;
    }

    private static CubeVariable VariableOf(Product product, bool mayOverlap)
    {
        var method = product.Unit switch { "mm" => "sum", "mm/h" => "mean", _ => "point" };
        return new CubeVariable(Cube.NameOf(product), product.Name, product.Unit, $"time: {method}", mayOverlap ? OverlapWarning : null);
    }
}
