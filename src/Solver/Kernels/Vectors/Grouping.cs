using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Kernels.Vectors;

/// <summary>
/// Trees that do not depend on each other. Those of a vector group have one shape, and lie side by side as its lanes.
/// </summary>
internal sealed record Group(int[] Roots, bool IsVector);

/// <summary>
/// Sorts trees into groups. Trees of one shape and stage form a family. Working back from the results, each group claims the roots
/// that it reads, in the order of its lanes; a family is then split by who claimed what, so most operands come out contiguous.
/// </summary>
internal sealed class Grouping
{
    private const int LeastLanes = 6, LeastClaim = 16;

    private readonly Schedule schedule;
    private readonly Forest forest;
    private readonly int[] familyOf;
    private readonly bool[] claimed;
    private readonly List<Family> families = [];
    private int claim;

    private Grouping(Schedule schedule, Forest forest)
    {
        this.schedule = schedule;
        this.forest = forest;
        familyOf = new int[schedule.Fast.Length];
        claimed = new bool[schedule.Fast.Length];
    }

    /// <summary>The groups, in an order that can be run.</summary>
    public static List<Group> Of(Schedule schedule, Forest forest)
    {
        var grouping = new Grouping(schedule, forest);
        var groups = new List<Group>();
        List<int>?[] stages = grouping.FindStages();
        for (int stage = stages.Length - 1; stage >= 0; stage--)
            if (stages[stage] is { } members) grouping.AddStage(members, groups);
        groups.Reverse();
        return groups;
    }

    /// <summary>
    /// Like trees are usually equally far from the inputs, and run as early as they can. Those fed by a chain, such as a flow that
    /// grows from tank to tank, are not; they run as late as they can, where they are equally far from the results.
    /// </summary>
    private List<int>?[] FindStages()
    {
        int count = familyOf.Length;
        int deepest = 0;
        FindFamilies(forest.Depth);
        var early = new bool[count];
        for (int step = count - 1; step >= 0; step--)
        {
            deepest = Math.Max(deepest, forest.Depth[step]);
            early[step] |= forest.IsRoot[step] && families[familyOf[step]].Count >= LeastLanes;
            for (int i = forest.OperandCount(step) - 1; i >= 0 && early[step]; i--)
                if (forest.Source(step, i) is >= 0 and var source) early[source] = true;
        }

        int[] stageOf = forest.Height;
        for (int step = 0; step < count; step++) stageOf[step] = early[step] ? forest.Depth[step] : 2 * deepest + 1 - forest.Height[step];
        FindFamilies(stageOf);
        var stages = new List<int>?[2 * deepest + 2];
        for (int step = 0; step < count; step++)
            if (forest.IsRoot[step]) (stages[stageOf[step]] ??= []).Add(step);
        return stages;
    }

    private void FindFamilies(int[] stageOf)
    {
        var numbers = new Dictionary<long, int>();
        families.Clear();
        for (int step = 0; step < familyOf.Length; step++)
        {
            if (!forest.IsRoot[step]) continue;
            long key = ((long)stageOf[step] << 32 | (uint)forest.Shape[step]) * 0x2545F4914F6CDD1D;
            if (!numbers.TryGetValue(key, out familyOf[step]))
            {
                numbers[key] = familyOf[step] = families.Count;
                families.Add(new Family());
            }

            families[familyOf[step]].Count++;
        }
    }

    private void AddStage(List<int> members, List<Group> groups)
    {
        List<int> scalars = [];
        List<Family> present = [];
        foreach (int root in members)
        {
            Family family = families[familyOf[root]];
            if (!IsVector(root))
            {
                scalars.Add(root);
                continue;
            }

            if (family.Rest is null) present.Add(family);
            family.Rest ??= [];
            if (!claimed[root]) family.Rest.Add(root);
        }

        var found = new List<Group>();
        foreach (Family family in present)
        {
            foreach (List<int> part in family.Claims ?? [])
            {
                if (part.Count >= LeastClaim) found.Add(new Group([.. part], true));
                else family.Rest!.AddRange(part);
            }

            if (family.Rest!.Count >= LeastLanes) found.Add(new Group([.. family.Rest], true));
            else scalars.AddRange(family.Rest);
            family.Claims = null;
            family.Rest = null;
        }

        found.Sort((a, b) => a.Roots.Length != b.Roots.Length ? b.Roots.Length - a.Roots.Length : a.Roots[0] - b.Roots[0]);
        foreach (Group group in found) Claim(group.Roots);
        groups.AddRange(found);
        if (scalars.Count > 0) groups.Add(new Group([.. scalars], false));
    }

    private bool IsVector(int root) => families[familyOf[root]].Count >= LeastLanes && schedule.Fast[root].Op != Op.Call;

    private void Claim(int[] lanes)
    {
        for (int i = 0; i < forest.OperandCount(lanes[0]); i++)
        {
            int first = forest.Source(lanes[0], i);
            if (first < 0) continue;
            if (!forest.IsRoot[first])
            {
                var column = new int[lanes.Length];
                for (int lane = 0; lane < lanes.Length; lane++) column[lane] = forest.Source(lanes[lane], i);
                Claim(column);
                continue;
            }

            claim++;
            foreach (int step in lanes)
            {
                int root = forest.Source(step, i);
                if (claimed[root] || !IsVector(root)) continue;
                claimed[root] = true;
                Family family = families[familyOf[root]];
                if (family.LastClaim != claim) (family.Claims ??= []).Add([]);
                family.LastClaim = claim;
                family.Claims![^1].Add(root);
            }
        }
    }

    private sealed class Family
    {
        public int Count { get; set; }

        public int LastClaim { get; set; }

        public List<List<int>>? Claims { get; set; }

        public List<int>? Rest { get; set; }
    }
}
