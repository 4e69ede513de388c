using JmaVil.Grib;

namespace JmaVil.Core.Radar.Frames;

/// <summary>
/// All that a frame's message says besides its cells; in a mosaic, what the first block says.
/// It keeps no hold on the message's bytes.
/// </summary>
internal sealed record FrameHeader(
    int Discipline, int Length, Identification Identification, GridDefinition Grid, ProductDefinition Product, RunLengthPacking Packing,
    LevelTable Table)
{
    /// <summary>Code table 1.3 has operational products at 0, and kinds of test and research product above.</summary>
    public bool IsTest => Identification.ProductionStatus != 0;

    public static FrameHeader Of(GribMessage message, int length)
    {
        var field = message.Fields[0];
        return new FrameHeader(message.Discipline, length, message.Identification, field.Grid, field.Product, field.Packing, field.Table);
    }
}
