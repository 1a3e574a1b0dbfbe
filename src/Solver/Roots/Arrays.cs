namespace Flowsheet.Solver.Roots;

/// <summary>Vector arithmetic for iterations, which take few steps and so may allocate.</summary>
internal static class Arrays
{
    public static double[] Of(int size, Func<int, double> entry)
    {
        var result = new double[size];
        for (int i = 0; i < size; i++) result[i] = entry(i);
        return result;
    }

    /// <summary>a + factor * b.</summary>
    public static double[] Sum(double[] a, double factor, double[] b)
    {
        double[] sum = [.. a];
        Add(sum, factor, b);
        return sum;
    }

    public static double[] Difference(double[] a, double[] b) => Sum(a, -1, b);

    public static double[] Scaled(double factor, double[] a) => Sum(new double[a.Length], factor, a);

    public static void Add(double[] to, double factor, double[] b)
    {
        for (int i = 0; i < to.Length; i++) to[i] += factor * b[i];
    }

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    /// <summary>With each entry measured against its size.</summary>
    public static double Dot(double[] a, double[] b, double[] sizes)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++) sum += a[i] / sizes[i] * (b[i] / sizes[i]);
        return sum;
    }
}
