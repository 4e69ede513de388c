using JmaVil.Core.Radar.Grids;
using JmaVil.Grib;

namespace JmaVil.Core.Radar.Products;

/// <summary>One of JMA's radar analyses. They differ only in the data of this table.</summary>
internal sealed class Product
{
    private Product()
    {
    }

    public static Product Vil { get; } = new()
    {
        Id = "vil",
        Name = "Vertically integrated liquid",
        NameJa = "鉛直積算雨水量",
        Unit = "kg/m2",
        Code = (Category: 15, Number: 3, Template: 50008),
        PeriodMinutes = 10,
        Scale = ColorScale.Jma(0, 1, 3, 5, 10, 20, 30, 50),
        StormThreshold = 10,
        FileName = "RDR_JMAGPV_Ggis1km_Pvil_ANAL",
    };

    public static Product Intensity { get; } = new()
    {
        Id = "intensity",
        Name = "Precipitation intensity",
        NameJa = "降水強度",
        Unit = "mm/h",
        Code = (Category: 1, Number: 201, Template: 50008),
        PeriodMinutes = 10,
        Scale = ColorScale.Rain,
        StormThreshold = 30,
        FileName = "RDR_JMAGPV_Ggis1km_Prr10lv_ANAL",
    };

    public static Product Intensity5Min { get; } = new()
    {
        Id = "intensity-5min",
        Name = "Precipitation intensity, 5 minutes",
        NameJa = "5分毎降水強度",
        Unit = "mm/h",
        Code = (Category: 1, Number: 203, Template: 50008),
        PeriodMinutes = 5,
        Scale = ColorScale.Rain,
        StormThreshold = 30,
        FileName = "RDR_JMAGPV_Ggis1km_Prr05lv_ANAL",
    };

    public static Product EchoTop { get; } = new()
    {
        Id = "echo-top",
        Name = "Echo top height, 2.5 km",
        NameJa = "エコー頂高度（2.5 km）",
        Unit = "km",
        Code = (Category: 15, Number: 192, Template: 50008),
        Grid = Grid.TwoAndAHalfKilometres,
        PeriodMinutes = 10,
        Scale = ColorScale.Height,
        StormThreshold = 10,
        FileName = "RDR_JMAGPV_Gll2p5km_Phhlv_ANAL",
    };

    public static Product EchoTop1Km { get; } = new()
    {
        Id = "echo-top-1km",
        Name = "Echo top height, 1 km",
        NameJa = "エコー頂高度（1 km）",
        Unit = "km",
        Code = (Category: 15, Number: 192, Template: 50011),
        PeriodMinutes = 5,
        Scale = ColorScale.Height,
        StormThreshold = 10,
        FileName = "RDR_GPV_Ggis1km_Phhlv_Aper5min_ANAL",
    };

    public static Product Rainfall { get; } = new()
    {
        Id = "rainfall",
        Name = "Analysed rainfall, 1 hour",
        NameJa = "解析雨量",
        Unit = "mm",
        Code = (Category: 1, Number: 200, Template: 50008),
        PeriodMinutes = 60,
        Scale = ColorScale.Rain,
        StormThreshold = 30,
        FileName = "SRF_GPV_Ggis1km_Prr60lv_Aper10min_ANAL",
    };

    public static Product Intensity250M { get; } = new()
    {
        Id = "intensity-250m",
        Name = "Precipitation intensity, 250 m",
        NameJa = "降水強度（250 m）",
        Unit = "mm/h",
        Code = (Category: 1, Number: 203, Template: 50011),
        Grid = Grid.QuarterKilometre,
        PeriodMinutes = 5,
        Scale = ColorScale.Rain,
        StormThreshold = 30,
        FileName = "RDR_GPV_Ggis0p25km_Pri60lv_Aper5min_ANAL",
    };

    public static IReadOnlyList<Product> All { get; } = [Vil, Intensity, Intensity5Min, EchoTop, EchoTop1Km, Rainfall, Intensity250M];

    private static Dictionary<string, Product> ById { get; } = All.ToDictionary(product => product.Id);

    public required string Id { get; init; }

    public required string Name { get; init; }

    public required string NameJa { get; init; }

    public required string Unit { get; init; }

    /// <summary>What section 4 says in a message of this product.</summary>
    public required (int Category, int Number, int Template) Code { get; init; }

    public Grid Grid { get; private init; } = Grid.OneKilometre;

    /// <summary>The period that JMA gives the product. A frame's own period comes from its message.</summary>
    public required int PeriodMinutes { get; init; }

    public required ColorScale Scale { get; init; }

    /// <summary>The lowest value in a storm, unless a request says otherwise.</summary>
    public required double StormThreshold { get; init; }

    /// <summary>The part of JMA's file name that follows the time.</summary>
    public required string FileName { get; init; }

    /// <summary>Whether its values add up to an amount of rain.</summary>
    public bool IsRain => Unit is "mm" or "mm/h";

    /// <summary>Whether it is issued more often than its period is long, so that not all of its frames may be added up.</summary>
    public bool PeriodsOverlap => this == Rainfall;

    /// <summary>Whether its messages give the status of each radar in a known layout.</summary>
    public bool HasRadarFlags => Code.Template == RadarFlags.Template;

    public Quantity Quantity => field ??= new Quantity(Name, Unit, Scale, StormThreshold);

    public static Product? Find(string id) => ById.GetValueOrDefault(id);

    public static Product? Find(ProductDefinition header) =>
        All.FirstOrDefault(product => product.Code == (header.Category, header.Number, header.Template));

    public static Product Parse(string id) => Find(id) ?? throw new ProblemException(
        ProblemCode.UnknownProduct, $"There is no product {UserText.Quote(id)}. Use one of {string.Join(", ", All)}.");

    public string FileNameAt(DateTime time) => $"Z__C_RJTD_{time:yyyyMMddHHmmss}_{FileName}_grib2.bin";

    public override string ToString() => Id;
}
