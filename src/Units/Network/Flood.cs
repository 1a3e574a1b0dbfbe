namespace Flowsheet.Units.Network;

/// <summary>Walks of the plant's graph that visit each item once and do not recurse.</summary>
internal static class Flood
{
    /// <summary>All that the seeds lead to, themselves included, leaving out what has been met before.</summary>
    public static List<T> From<T>(IEnumerable<T> seeds, Func<T, IEnumerable<T>> next, HashSet<T> met)
    {
        List<T> reached = [.. seeds.Where(met.Add)];
        for (int i = 0; i < reached.Count; i++)
            foreach (T item in next(reached[i]))
                if (met.Add(item)) reached.Add(item);
        return reached;
    }

    public static List<T> From<T>(IEnumerable<T> seeds, Func<T, IEnumerable<T>> next) => From(seeds, next, []);

    /// <summary>The sets of items that are joined to each other.</summary>
    public static List<List<T>> Groups<T>(IEnumerable<T> items, Func<T, IEnumerable<T>> neighbours)
    {
        HashSet<T> met = [];
        return [.. items.Where(item => !met.Contains(item)).Select(item => From([item], neighbours, met))];
    }

    public static Seed<T, TValue> Seed<T, TValue>(T item, TValue value) => new(item, value);

    /// <summary>
    /// Gives each item the value of the first seed that leads to it. With the seeds sorted, that is the least or the
    /// greatest.
    /// </summary>
    public static void FirstToReach<T, TValue>(
        IEnumerable<Seed<T, TValue>> seeds,
        Func<T, IEnumerable<T>> next,
        Dictionary<T, TValue> values)
        where T : notnull
    {
        var pending = new Stack<T>();
        foreach (var (seed, value) in seeds)
        {
            if (values.TryAdd(seed, value)) pending.Push(seed);
            while (pending.TryPop(out T? item))
                foreach (T reached in next(item))
                    if (values.TryAdd(reached, value)) pending.Push(reached);
        }
    }
}

/// <summary>Where a value starts from. It is a class, since queries over classes come precompiled.</summary>
internal sealed record Seed<T, TValue>(T Item, TValue Value);
