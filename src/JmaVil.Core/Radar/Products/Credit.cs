namespace JmaVil.Core.Radar.Products;

/// <summary>The credit that JMA's terms ask for: the source, and that what is shown is derived from it.</summary>
internal static class Credit
{
    public const string English = "Derived from data of the Japan Meteorological Agency";
    public const string Text = $"{English} (出典：気象庁)";
}
