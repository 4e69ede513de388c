namespace JmaVil.Core.Grids;

internal static class Search
{
    /// <summary>By halving, the first index from which a condition holds to the end; the end if there is none.</summary>
    public static int FirstWhere(Func<int, bool> holds, int first, int end)
    {
        while (first < end)
        {
            var middle = (first + end) / 2;
            (first, end) = holds(middle) ? (first, middle) : (middle + 1, end);
        }

        return first;
    }
}
