using CsCheck;
using JmaVil.Grib;
using static JmaVil.Tests.Grib.Messages;

namespace JmaVil.Tests.Grib;

public class PackingTests
{
    [Fact]
    public void Digits_count_least_significant_first_in_the_base_that_V_leaves()
    {
        // V = 252 leaves base 3. The digits 2, 0, 1 are 2 + 0 + 9 extra repeats.
        Assert.Equal([7, .. Enumerable.Repeat<byte>(252, 12), 0], Decode(WithCodes(14, bits: 8, highest: 252, 7, 252, 255, 253, 254, 0)));
    }

    [Theory]
    [InlineData(0x0)]
    [InlineData(0xF)]
    public void Four_bit_codes_stop_when_the_grid_is_full_whatever_pads_the_last_octet(int padding)
    {
        // V = 10 leaves base 5: level 3, then level 9 with digit 1, then level 0 with digit 2.
        Assert.Equal([3, 9, 9, 0, 0, 0], Decode(WithCodes(6, bits: 4, highest: 10, 0x39, 0xC0, (byte)(0xD0 | padding))));
    }

    [Fact]
    public void Writing_then_reading_gives_the_same_levels_for_every_V()
    {
        for (var highest = 0; highest <= 255; highest++)
        {
            var levels = new byte[1 + (highest * 311)].Scatter(seed: highest, highest);
            levels[levels.Length / 2] = (byte)highest;

            var field = GribMessage.Parse(Of(levels)).Fields.Single();

            Assert.Equal(highest, field.Packing.HighestLevel);
            Assert.Equal(levels, field.Decode());
        }
    }

    [Fact]
    public void Codes_of_any_width_decode_to_the_levels_that_a_plain_encoder_was_given() =>
        Gen.Select(Gen.Int[1, 8], Gen.Int[0, 255], Gen.Int[1, 3000], Gen.Int).Holds(300, given =>
        {
            var (bits, highest) = (given.Item1, Math.Min(given.Item2 % (1 << given.Item1), 255));
            var levels = new byte[given.Item3].Scatter(given.Item4, highest, longestRun: 300);

            Assert.Equal(levels, Decode(WithCodes(levels.Length, bits, highest, PlainEncode(levels, bits, highest))));
        });

    [Fact]
    public void The_vector_decoder_and_the_run_reader_agree_on_sound_and_on_damaged_codes() =>
        Gen.Select(Gen.Int[0, 253], Gen.Int[1, 60_000], Gen.Int, Gen.Int[0, 2]).Holds(600, given =>
        {
            var (highest, cells, seed, changes) = given;
            var codes = PlainEncode(new byte[cells].Scatter(seed, highest), bits: 8, highest);
            var random = new Random(seed);
            for (var i = 0; i < changes; i++)
            {
                codes[random.Next(codes.Length)] = (byte)random.Next(256);
            }

            var field = GribMessage.Parse(WithCodes(cells, bits: 8, highest, codes)).Fields.Single();

            Assert.Equal(Outcome(() => DecodeRunByRun(field)), Outcome(field.Decode));
        });

    [Fact]
    public void Reading_to_a_cell_ends_where_reading_each_run_does_on_sound_and_on_damaged_codes() =>
        Gen.Select(Gen.OneOfConst(4, 8, 8, 8), Gen.Int[0, 255], Gen.Int[1, 60_000], Gen.Int, Gen.Int[0, 2]).Holds(600, given =>
        {
            var (bits, highest, cells, seed, changes) = given;
            highest %= 1 << bits;
            var (codes, random) = (PlainEncode(new byte[cells].Scatter(seed, highest), bits, highest), new Random(seed));
            for (var i = 0; i < changes; i++)
            {
                codes[random.Next(codes.Length)] = (byte)random.Next(256);
            }

            var field = GribMessage.Parse(WithCodes(cells, bits, highest, codes)).Fields.Single();
            int[] targets = [.. Enumerable.Range(0, 5).Select(_ => random.Next(cells)).Append(cells - 1).Order()];

            Assert.Equal(Outcome(() => RunsAt(field, targets, skips: false)), Outcome(() => RunsAt(field, targets, skips: true)));
        });

    [Fact]
    public void Stretches_of_cells_decode_one_after_another_to_the_levels_that_were_packed() =>
        Gen.Select(Gen.OneOfConst(4, 8, 8, 8), Gen.Int[0, 255], Gen.Int[1, 60_000], Gen.Int).Holds(600, given =>
        {
            var (bits, highest, random) = (given.Item1, given.Item2 % (1 << given.Item1), new Random(given.Item4));
            var levels = new byte[given.Item3].Scatter(given.Item4, highest);
            var runs = GribMessage.Parse(WithCodes(levels.Length, bits, highest, PlainEncode(levels, bits, highest))).Fields[0].ReadRuns();

            for (int first = random.Next(2) * random.Next(levels.Length), length; first < levels.Length; first += length + random.Next(9))
            {
                var found = new byte[length = Math.Min(random.Next(1 << random.Next(16)), levels.Length - first)];
                runs.Decode(first, found);
                Assert.True(levels.AsSpan(first, length).SequenceEqual(found), $"{length} cells from {first} differ.");
            }
        });

    [Theory]
    [InlineData(new byte[] { 1, 200, 200 }, "overruns the 100-cell grid")]
    [InlineData(new byte[] { 1, 20 }, "end after 10 of the grid's 100 cells")]
    [InlineData(new byte[] { 20, 1 }, "code 20 stands where a level")]
    [InlineData(new byte[] { 1, 110, 1, 1 }, "left after the grid is full")]
    public void Codes_that_do_not_fill_the_grid_exactly_are_damage_in_section_7(byte[] codes, string cause)
    {
        var fault = Assert.Throws<GribFormatException>(() => Decode(WithCodes(100, bits: 8, highest: 10, codes)));

        Assert.Equal((GribFault.Damaged, 7), (fault.Fault, fault.Section));
        Assert.InRange(fault.Offset, Section7 + 5, Section7 + 5 + codes.Length);
        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_of_very_many_digits_does_not_wrap_around()
    {
        byte[] codes = [1, .. Enumerable.Repeat<byte>(128, 200), 129, 1];

        var fault = Assert.Throws<GribFormatException>(() => Decode(WithCodes(5000, bits: 8, highest: 127, codes)));

        Assert.Contains("overruns", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_level_that_is_not_in_the_table_cannot_be_packed() =>
        Assert.Throws<ArgumentException>(() => GribField.Pack(Row(2), Vil, new LevelTable(0, [0, 1]), [1, 3]));

    private static string Outcome(Func<byte[]> decode)
    {
        try
        {
            return Expected.Sha256(decode());
        }
        catch (GribFormatException fault)
        {
            return fault.Message;
        }
    }

    private static byte[] RunsAt(GribField field, int[] cells, bool skips)
    {
        var found = "";
        var runs = field.ReadRuns();
        foreach (var cell in cells)
        {
            while (!skips && runs.FirstCell + runs.Length <= cell)
            {
                runs.Read();
            }

            runs.ReadTo(cell);
            found += $"{runs.Level} {runs.FirstCell} {runs.Length} {runs.EndBit};";
        }

        return System.Text.Encoding.ASCII.GetBytes(found);
    }

    private static byte[] DecodeRunByRun(GribField field)
    {
        var levels = new List<byte>();
        for (var runs = field.ReadRuns(); runs.Read();)
        {
            levels.AddRange(Enumerable.Repeat(runs.Level, runs.Length));
        }

        return [.. levels];
    }

    private static byte[] PlainEncode(byte[] levels, int bits, int highest)
    {
        var radix = (1 << bits) - 1 - highest;
        var codes = new List<int>();
        for (var at = 0; at < levels.Length; at++)
        {
            codes.Add(levels[at]);
            var repeats = 0;
            for (; radix > 1 && at + 1 < levels.Length && levels[at + 1] == levels[at]; at++)
            {
                repeats++;
            }

            for (; repeats > 0; repeats /= radix)
            {
                codes.Add(highest + 1 + (repeats % radix));
            }
        }

        var binary = string.Concat(codes.Select(code => Convert.ToString(code, 2).PadLeft(bits, '0')));
        return [.. binary.Chunk(8).Select(octet => Convert.ToByte(new string(octet).PadRight(8, '0'), 2))];
    }
}
