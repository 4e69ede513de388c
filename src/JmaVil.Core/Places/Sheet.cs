namespace JmaVil.Core.Places;

/// <summary>A CSV's own header and, for a list of points, its rows, so that they can be given back.</summary>
/// <param name="Header">The names of the columns.</param>
/// <param name="Rows">A row for each place: a field for each column, with <see cref="Separator"/> between them.</param>
internal sealed record Sheet(IReadOnlyList<string> Header, IReadOnlyList<string> Rows)
{
    /// <summary>No text that is read has this in it.</summary>
    public const char Separator = '\0';
}
