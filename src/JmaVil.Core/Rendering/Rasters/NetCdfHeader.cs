using System.Buffers.Binary;
using System.Text;

namespace JmaVil.Core.Rendering.Rasters;

/// <summary>A NetCDF variable. An attribute is a string or a float.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Dimensions">Indexes into the file's dimensions.</param>
/// <param name="Values">Its doubles; null for the last variables, whose floats follow the header in turn.</param>
/// <param name="Attributes">Its attributes.</param>
internal sealed record NetCdfVariable(string Name, int[] Dimensions, double[]? Values, params (string Name, object Value)[] Attributes);

/// <summary>
/// Writes all of a NetCDF file that comes before its last variables' values, in the 64-bit offset format (OGC 10-092r3). There each
/// value's place is known in advance, so a file can be streamed, or read in part. NetCDF-4 and its libraries need a file to seek in.
/// </summary>
internal sealed class NetCdfHeader
{
    private const int Char = 2, Float = 5, Double = 6;
    private const int DimensionList = 10, VariableList = 11, AttributeList = 12;

    private readonly List<byte> bytes = [(byte)'C', (byte)'D', (byte)'F', 2, 0, 0, 0, 0];

    public static byte[] Write((string Name, int Length)[] dimensions, (string Name, object Value)[] attributes, NetCdfVariable[] variables)
    {
        // The header holds offsets that depend on its length, and its length does not depend on them.
        var length = new NetCdfHeader().Describe(dimensions, attributes, variables, offset: 0).bytes.Count;
        var header = new NetCdfHeader().Describe(dimensions, attributes, variables, length);
        foreach (var value in variables.SelectMany(variable => variable.Values ?? []))
        {
            header.Add(BitConverter.DoubleToInt64Bits(value));
        }

        return [.. header.bytes];
    }

    private NetCdfHeader Describe(
        (string Name, int Length)[] dimensions, (string, object)[] attributes, NetCdfVariable[] variables, long offset)
    {
        Add(DimensionList).Add(dimensions.Length);
        foreach (var (name, length) in dimensions)
        {
            Add(name).Add(length);
        }

        Add(attributes).Add(VariableList).Add(variables.Length);
        foreach (var (name, axes, values, own) in variables)
        {
            var size = axes.Aggregate(values is null ? sizeof(float) : sizeof(double), (total, axis) => total * dimensions[axis].Length);
            Add(name).Add(axes.Length);
            foreach (var axis in axes)
            {
                Add(axis);
            }

            Add(own).Add(values is null ? Float : Double).Add(size).Add(offset);
            offset += size;
        }

        return this;
    }

    private NetCdfHeader Add((string Name, object Value)[] attributes)
    {
        Add(attributes is [] ? 0 : AttributeList).Add(attributes.Length);
        foreach (var (name, value) in attributes)
        {
            if (value is float number)
            {
                Add(name).Add(Float).Add(1).Add(BitConverter.SingleToInt32Bits(number));
            }
            else
            {
                Add(name).Add(Char).Add((string)value);
            }
        }

        return this;
    }

    private NetCdfHeader Add(string text)
    {
        var letters = Encoding.UTF8.GetBytes(text);
        var padding = new byte[-letters.Length & 3];
        Add(letters.Length);
        bytes.AddRange([.. letters, .. padding]);
        return this;
    }

    private NetCdfHeader Add(long number) => Add((int)(number >> 32)).Add((int)number);

    private NetCdfHeader Add(int number)
    {
        Span<byte> octets = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(octets, number);
        bytes.AddRange(octets);
        return this;
    }
}
