namespace Flowsheet.Studies;

/// <summary>
/// Seeded draws that are the same on every machine and in every version, which <see cref="Random"/> does not promise.
/// </summary>
internal static class Hypercube
{
    /// <summary>
    /// One column of a Latin hypercube: a point in each of <paramref name="count"/> equal parts of (0, 1), in random
    /// order. It depends on the name, not on the column's place, so adding or moving a parameter leaves the others'
    /// draws alone.
    /// </summary>
    public static double[] Column(int count, ulong seed, string name)
    {
        ulong state = new Hash().Add(seed).Add(name).Value;
        var points = new double[count];
        for (int i = 0; i < count; i++) points[i] = (i + ((Next(ref state) >> 34) + 0.5) / (1 << 30)) / count;
        for (int i = count - 1; i > 0; i--)
        {
            int other = (int)(Next(ref state) % (ulong)(i + 1));
            (points[i], points[other]) = (points[other], points[i]);
        }

        return points;
    }

    // SplitMix64.
    private static ulong Next(ref ulong state)
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }
}
