namespace JmaVil.Core.Radar.Products;

/// <summary>A slot of the radar flags. Positions are those in JMA's per-site headers of 2019; altitude is in metres.</summary>
internal sealed record RadarSite(
    string Id, string Name, string NameJa, int? Wmo = null, double? Latitude = null, double? Longitude = null, double? Altitude = null)
{
    /// <summary>In slot order.</summary>
    public static IReadOnlyList<RadarSite> All { get; } =
    [
        new("sapporo", "Sapporo", "札幌", 47415, 43.1389, 141.0097, 749.0),
        new("kushiro", "Kushiro", "釧路", 47419, 42.9608, 144.5175, 121.5),
        new("hakodate", "Hakodate", "函館", 47432, 41.9336, 140.7814, 1141.7),
        new("sendai", "Sendai", "仙台", 47590, 38.2622, 140.8967, 98.2),
        new("akita", "Akita", "秋田", 47582, 39.7178, 140.0994, 55.3),
        new("niigata", "Niigata", "新潟", 47572, 37.7186, 138.8161, 645.0),
        new("tokyo", "Tokyo", "東京", 47695, 35.8597, 139.9597, 74.0),
        new("nagano", "Nagano", "長野", 47611, 36.1031, 138.1958, 1937.1),
        new("shizuoka", "Shizuoka", "静岡", 47659, 34.7428, 138.1336, 186.0),
        new("fukui", "Fukui", "福井", 47705, 36.2375, 136.1422, 107.0),
        new("nagoya", "Nagoya", "名古屋", 47636, 35.1683, 136.9647, 73.1),
        new("osaka", "Osaka", "大阪", 47773, 34.6164, 135.6564, 497.6),
        new("matsue", "Matsue", "松江", 47791, 35.5417, 133.1033, 553.0),
        new("hiroshima", "Hiroshima", "広島", 47792, 34.2703, 132.5933, 746.9),
        new("murotomisaki", "Murotomisaki", "室戸岬", 47899, 33.2522, 134.1772, 198.9),
        new("fukuoka", "Fukuoka", "福岡", 47806, 33.4347, 130.3569, 982.7),
        new("tanegashima", "Tanegashima", "種子島", 47869, 30.6394, 130.9786, 290.5),
        new("naze", "Naze", "名瀬", 47909, 28.3942, 129.5519, 318.8),
        new("okinawa", "Okinawa", "沖縄", 47937, 26.1533, 127.7644, 208.2),
        new("ishigakijima", "Ishigakijima", "石垣島", 47920, 24.4267, 124.1822, 533.5),

        // JMA's format sheet names these two slots and does not explain them.
        new("naze-sp", "Naze SP", "名瀬SP"),
        new("okinawa-sp", "Okinawa SP", "沖縄SP"),
    ];
}

/// <summary>What JMA heard from a radar, in the order of the two-bit codes.</summary>
internal enum RadarStatus
{
    NoMessage,
    Echo,
    NoEcho,
    NoOperation,
}
