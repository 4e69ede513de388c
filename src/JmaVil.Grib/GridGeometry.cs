namespace JmaVil.Grib;

/// <summary>Where a grid lies, in degrees.</summary>
/// <param name="North">The north edge of the first row.</param>
/// <param name="West">The west edge of the first column.</param>
/// <param name="LatitudeStep">The height of a cell.</param>
/// <param name="LongitudeStep">The width of a cell.</param>
public readonly record struct GridGeometry(double North, double West, double LatitudeStep, double LongitudeStep);
