namespace JmaVil.Grib;

/// <summary>The bytes are not a GRIB2 message that this library can read. The text names the section, offset and cause.</summary>
public sealed class GribFormatException : FormatException
{
    private GribFormatException(GribFault fault, int section, int offset, string cause)
        : base($"Section {section}, offset {offset}: {cause}")
    {
        Fault = fault;
        Section = section;
        Offset = offset;
    }

    /// <summary>The kind of fault.</summary>
    public GribFault Fault { get; }

    /// <summary>The section in which the fault lies, 0 to 8.</summary>
    public int Section { get; }

    /// <summary>The fault's distance in bytes from the start of the message.</summary>
    public int Offset { get; }

    internal static GribFormatException Damaged(int section, int offset, string cause) =>
        new(GribFault.Damaged, section, offset, $"{cause}. The file is damaged.");

    internal static GribFormatException Unsupported(int section, int offset, string found, string supported) =>
        new(GribFault.Unsupported, section, offset, $"{found} is not supported, only {supported}.");

    internal static GribFormatException TooLarge(int section, int offset, string cause) =>
        new(GribFault.TooLarge, section, offset, $"{cause}.");
}

/// <summary>Why a message cannot be read.</summary>
public enum GribFault
{
    /// <summary>It is cut short, or contradicts itself or the format.</summary>
    Damaged,

    /// <summary>It uses another edition, grid, product template, packing or scan mode, or a bitmap.</summary>
    Unsupported,

    /// <summary>A field has more than <see cref="GridDefinition.MaxCells"/> cells, or the message more than 50,000 fields.</summary>
    TooLarge,
}
