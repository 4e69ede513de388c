using JmaVil.Core.Radar.Pieces;
using JmaVil.Core.Radar.Products;
using JmaVil.Core.Radar.Times;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Frames;

/// <summary>A message that has been fully validated as a frame of a served product.</summary>
internal sealed record FrameMessage(FrameEntry Entry, byte[] Bytes, byte[] Index)
{
    private const int Tokyo = 34;

    /// <exception cref="ProblemException">The message is damaged, past a limit, or of no served product.</exception>
    public static FrameMessage Read(byte[] bytes)
    {
        try
        {
            var message = GribMessage.Parse(bytes);
            var product = Identify(message);
            var field = message.Fields[0];
            var (start, end) = PeriodOf(field.Product.Period!, message.Identification);
            RequireAscending(field.Table);
            var (index, highest) = RowIndex.Build(Lattice.Of(product.Grid), message.Fields);
            var entry = new FrameEntry(product, end, start, Revision.Of(bytes), field.Table.ValueOf(highest))
            {
                IsTest = FrameHeader.Of(message, bytes.Length).IsTest,
                RadarFlags = RadarFlags.Of(field.Product),
            };
            return new FrameMessage(entry, bytes, index);
        }
        catch (GribFormatException exception)
        {
            throw ProblemOf(exception);
        }
    }

    public static ProblemException ProblemOf(GribFormatException exception) => new(
        exception.Fault switch
        {
            GribFault.Unsupported => ProblemCode.NothingUsable,
            GribFault.TooLarge => ProblemCode.UploadTooLarge,
            _ => ProblemCode.DamagedMessage,
        },
        exception.Message);

    private static Product Identify(GribMessage message)
    {
        var header = message.Fields[0].Product;
        var grid = message.Fields[0].Grid;
        var fields = message.Fields.Count;
        if (OtherProducts.NameOf(message) is { } name)
        {
            throw NotServed($"It is {name}");
        }

        if (message is not { Discipline: 0, Identification.Centre: Tokyo } || Product.Find(header) is not { } product)
        {
            throw NotServed($"It holds parameter {header.Category}/{header.Number} of discipline {message.Discipline} " +
                $"in template 4.{header.Template}, from centre {message.Identification.Centre}");
        }

        // A mosaic's blocks are checked one by one, but a lone field of another size is another product.
        var lattice = Lattice.Of(product.Grid);
        if (lattice.IsMosaic && (fields > 1 || grid.CellCount <= lattice.LengthAt(Grain.Fine)))
        {
            return product;
        }

        if (fields > 1)
        {
            throw NotServed($"It holds {fields:N0} fields of {product} in one message");
        }

        var geometry = grid.GetGeometry();
        return product.Grid.Matches(grid) ? product : throw NotServed(
            $"It holds {product} on another grid ({grid.Columns} × {grid.Rows} cells of {geometry.LongitudeStep:0.######}° × " +
            $"{geometry.LatitudeStep:0.######}° from {geometry.North:0.######}°N {geometry.West:0.######}°E)");
    }

    private static (DateTime Start, DateTime End) PeriodOf(StatisticalPeriod period, Identification identification)
    {
        // Code table 4.4.
        var seconds = period.Length * period.LengthUnit switch { 0 => 60, 1 => 3600, 2 => 86_400, 13 => 1, _ => 0 };
        if (seconds == 0 || seconds > FrameEntry.LongestPeriod.TotalSeconds || period.End.Year < 1900)
        {
            throw Damaged($"Section 4, octets 35-53: a period of {period.Length} in unit {period.LengthUnit} " +
                $"that ends at {Instant.Format(period.End)} is not that of a radar analysis");
        }

        return period.End == identification.ReferenceTime ? (period.End.AddSeconds(-seconds), period.End) : throw Damaged(
            $"Section 4, octets 35-41: the period ends at {Instant.Format(period.End)}, " +
            $"but the analysis is for {Instant.Format(identification.ReferenceTime)}");
    }

    /// <summary>Maxima and thresholds are taken on levels, which is right only if values rise with them.</summary>
    private static void RequireAscending(LevelTable table)
    {
        for (var level = 2; level <= table.LastLevel; level++)
        {
            if (table.ValueOf(level) < table.ValueOf(level - 1))
            {
                throw Damaged($"Section 5, octet {16 + (2 * level)}: level {level} has a lower value than level {level - 1}");
            }
        }
    }

    private static ProblemException Damaged(string cause) => new(ProblemCode.DamagedMessage, $"{cause}. The file is damaged.");

    private static ProblemException NotServed(string found) =>
        new(ProblemCode.NothingUsable, $"{found}, which is not served. The served products are {string.Join(", ", Product.All)}.");
}
