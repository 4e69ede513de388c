namespace JmaVil.Core.Radar.Grids;

internal static class Search
{
    /// <summary>A binary search for the first index from which a condition holds to the end; the end if there is none.</summary>
    public static int FirstWhere(Func<int, bool> holds, int first, int end)
    {
        while (first < end)
        {
            var middle = (first + end) / 2;
            if (holds(middle))
            {
                end = middle;
            }
            else
            {
                first = middle + 1;
            }
        }

        return first;
    }
}
