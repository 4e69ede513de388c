namespace JmaVil.Tests.Grib;

/// <summary>
/// VIL messages written out octet by octet from JMA's format sheet, version 1.04. Nothing here uses the project's code, so a mistake
/// that its reader and its writer share cannot hide. Each comment begins with octets' numbers in the section, as the sheet gives them.
/// </summary>
internal static class HandAssembled
{
    /// <summary>The sheet's own example of a time: 2005-04-07 23:20:00 UTC.</summary>
    private static readonly byte[] Time = [0x07, 0xD5, 4, 7, 23, 20, 0];

    private static readonly byte[] Section1 =
    [
        0, 0, 0, 21, 1,                 // 1-5: the section's length and number
        0, 34, 0, 0,                    // 6-9: Tokyo, and no sub-centre
        2, 1, 0,                        // 10-12: master table, local table, and the time is that of an analysis
        .. Time,                        // 13-19
        0, 0,                           // 20-21: an operational analysis
    ];

    private static readonly byte[] Section3 =
    [
        0, 0, 0, 72, 3, 0,              // 1-6: length, number, and the grid follows a template
        0x00, 0x83, 0x40, 0x00,         // 7-10: 8,601,600 cells
        0, 0, 0, 0,                     // 11-14: no list of points, and template 3.0
        4,                              // 15: GRS80
        0xFF, 0xFF, 0xFF, 0xFF, 0xFF,   // 16-20: no sphere's radius
        1, 0x03, 0xCD, 0x39, 0xFA,      // 21-25: major axis, 63,781,370 tenths of a metre
        1, 0x03, 0xC9, 0xF6, 0xA3,      // 26-30: minor axis, 63,567,523
        0x00, 0x00, 0x0A, 0x00,         // 31-34: 2,560 columns
        0x00, 0x00, 0x0D, 0x20,         // 35-38: 3,360 rows
        0x00, 0x00, 0x00, 0x00,         // 39-42: no basic angle
        0xFF, 0xFF, 0xFF, 0xFF,         // 43-46: nor a subdivision, so angles are in millionths of a degree
        0x02, 0xDC, 0x5B, 0xB9,         // 47-50: first latitude, 47,995,833
        0x07, 0x08, 0xA1, 0xEA,         // 51-54: first longitude, 118,006,250
        0x30,                           // 55: both steps are given
        0x01, 0x31, 0x3D, 0x47,         // 56-59: last latitude, 20,004,167
        0x08, 0xF0, 0xB9, 0x16,         // 60-63: last longitude, 149,993,750
        0x00, 0x00, 0x30, 0xD4,         // 64-67: longitude step, 12,500
        0x00, 0x00, 0x20, 0x8D,         // 68-71: latitude step, 8,333
        0,                              // 72: west to east, north to south
    ];

    private static readonly byte[] Section4 =
    [
        0, 0, 0, 82, 4, 0, 0,           // 1-7: length, number, and no coordinates after the template
        0xC3, 0x58,                     // 8-9: template 4.50008
        15, 3,                          // 10-11: radar, vertically integrated liquid
        0, 201, 0xFF,                   // 12-14: an analysis by JMA's radars, and no forecast process
        0, 0, 5,                        // 15-17: cut-off after 0 hours and 5 minutes
        0, 0x80, 0x00, 0x00, 0x0A,      // 18-22: minutes, and -10 of them as sign and magnitude
        1, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,    // 23-28: the first surface is the ground
        0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, // 29-34: no second surface
        .. Time,                        // 35-41: the period's end
        1, 0, 0, 0, 0,                  // 42-46: one time range, with no data missing
        1, 2,                           // 47-48: an accumulation, and its kind of increment
        0, 0, 0, 0, 10,                 // 49-53: 10 minutes long
        0, 0, 0, 0, 0,                  // 54-58: continuous
        0, 0, 0b0000_1001, 0, 0, 0,     // 59-64: two bits a radar, from the low end. Okinawa SP has 2, and Naze SP 1
        0b00_11_00_00, 0b11_10_01_00,   // 65-66: Tokyo has 3. Sendai has 3, Hakodate 2, Kushiro 1 and Sapporo 0
        0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, // 67-74: no second set of radar flags
        0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, // 75-82: no rain gauges' flags
    ];

    /// <summary>1-6: length, number, and no bitmap.</summary>
    private static readonly byte[] Section6 = [0, 0, 0, 6, 6, 255];

    /// <summary>A whole message around the run-length codes of section 7.</summary>
    public static byte[] Message(byte highestLevel, byte[] codes)
    {
        byte[] section7 = [0, 0, .. TwoOctets(5 + codes.Length), 7, .. codes];
        byte[] rest = [.. Section1, .. Section3, .. Section4, .. Section5(highestLevel), .. Section6, .. section7, .. "7777"u8];
        return
        [
            .. "GRIB"u8, 0xFF, 0xFF,    // 1-6: the name, and two reserved octets
            0, 2,                       // 7-8: meteorology, edition 2
            0, 0, 0, 0, 0, 0, .. TwoOctets(16 + rest.Length), // 9-16: the message's length
            .. rest,
        ];
    }

    private static byte[] Section5(byte highestLevel) =>
    [
        0, 0, 0x02, 0x09, 5,            // 1-5: length 17 + 2 × 252, and number
        0x00, 0x83, 0x40, 0x00,         // 6-9: 8,601,600 values
        0, 200, 8,                      // 10-12: template 5.200, and 8 bits a code
        0, highestLevel,                // 13-14: V, the highest level in this message
        0, 252, 2,                      // 15-17: M, the levels in the table, whose values are in hundredths
        .. Enumerable.Range(1, 252).Select(HundredthsOf).SelectMany(TwoOctets), // 18 on
    ];

    /// <summary>The sheet's table 3 of levels, in hundredths of kg/m².</summary>
    private static int HundredthsOf(int level) => level switch
    {
        1 => 0,
        <= 101 => 25 + ((level - 2) * 50),
        <= 151 => 5050 + ((level - 102) * 100),
        _ => 10100 + ((level - 152) * 200),
    };

    private static byte[] TwoOctets(int number) => [(byte)(number / 256), (byte)(number % 256)];
}
