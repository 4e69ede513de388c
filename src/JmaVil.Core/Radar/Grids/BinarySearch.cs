namespace JmaVil.Core.Radar.Grids;

/// <summary>Binary search by a condition, where there is no sorted list to give to the base library.</summary>
internal static class BinarySearch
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
