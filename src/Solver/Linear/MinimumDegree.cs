namespace Flowsheet.Solver.Linear;

/// <summary>
/// The approximate minimum degree order of Amestoy, Davis and Duff (1996). An eliminated node becomes an element: the
/// clique of its neighbours, kept as a list. Nodes with equal neighbourhoods merge, and dense nodes go last.
/// </summary>
internal sealed class MinimumDegree
{
    // A node's stretch of allLinks holds its elements and then its neighbours. It never grows.
    private readonly int[] starts;
    private readonly int[] allLinks;
    private readonly int[] elementCount;
    private readonly int[] linkCount;

    // How many nodes a node stands for; 0 once it is eliminated, merged or set aside.
    private readonly int[] weight;
    private readonly int[] degreeOf;
    private readonly int[] firstOfDegree;
    private readonly int[] next;
    private readonly int[] previous;
    private readonly int[] nextMerged;
    private readonly int[] lastMerged;
    private readonly int[] bucketOf;
    private readonly int[] firstOfHash;
    private readonly int[]?[] members;
    private readonly int[] elementWeight;
    private readonly int[] outside;
    private readonly int[] mark;
    private readonly int[] frontNodes;
    private readonly int[] order;
    private int stamp;
    private int frontCount;
    private int ordered;
    private int leastDegree;

    private MinimumDegree(int[] starts, int[] links)
    {
        int size = starts.Length - 1;
        this.starts = starts;
        allLinks = links;
        members = new int[size][];
        elementCount = new int[size];
        linkCount = new int[size];
        weight = new int[size];
        degreeOf = new int[size];
        firstOfDegree = new int[size];
        next = new int[size];
        previous = new int[size];
        bucketOf = new int[size];
        nextMerged = new int[size];
        lastMerged = new int[size];
        firstOfHash = new int[size];
        order = new int[size];
        elementWeight = new int[size];
        outside = new int[size];
        mark = new int[size];
        frontNodes = new int[size];
        for (int node = 0; node < size; node++)
        {
            firstOfDegree[node] = firstOfHash[node] = nextMerged[node] = -1;
            lastMerged[node] = node;
        }
    }

    /// <summary>The nodes in order of elimination. The symmetric lists may repeat a neighbour, and are overwritten.</summary>
    public static int[] Order(int[] starts, int[] neighbours)
    {
        var graph = new MinimumDegree(starts, neighbours);
        int sparse = graph.SetAsideDenseNodes();
        while (graph.ordered < sparse) graph.EliminateOne(sparse);
        return graph.order;
    }

    private int SetAsideDenseNodes()
    {
        int sparse = order.Length;

        // The threshold for a dense node goes as the root of the size, as in their paper.
        int dense = 16 + (int)(10 * Math.Sqrt(sparse));
        for (int node = 0; node < order.Length; node++)
        {
            stamp++;
            for (int link = starts[node]; link < starts[node + 1]; link++)
            {
                if (mark[allLinks[link]] == stamp) continue;
                mark[allLinks[link]] = stamp;
                allLinks[starts[node] + linkCount[node]++] = allLinks[link];
            }

            if (linkCount[node] > dense)
            {
                order[--sparse] = node;
                continue;
            }

            weight[node] = 1;
            Enlist(node, linkCount[node]);
        }

        return sparse;
    }

    private Span<int> Links(int node) => allLinks.AsSpan(starts[node], linkCount[node]);

    private void EliminateOne(int total)
    {
        while (firstOfDegree[leastDegree] < 0) leastDegree++;
        int pivot = firstOfDegree[leastDegree];
        Delist(pivot);
        Emit(pivot);
        GatherFront(pivot);
        Span<int> front = frontNodes.AsSpan(0, frontCount);
        foreach (int node in front)
        {
            foreach (int element in Links(node)[..elementCount[node]])
            {
                outside[element] = (mark[element] == stamp ? outside[element] : elementWeight[element]) - weight[node];
                mark[element] = stamp;
            }
        }

        foreach (int node in front) Relink(node, pivot);
        foreach (int node in front) MergeTwins(node);

        int kept = 0;
        foreach (int node in front)
        {
            elementWeight[pivot] += weight[node];
            if (weight[node] > 0) front[kept++] = node;
        }

        members[pivot] = front[..kept].ToArray();
        foreach (int node in front[..kept])
            Enlist(node, Math.Min(degreeOf[node] + elementWeight[pivot], total - ordered) - weight[node]);
    }

    /// <summary>
    /// Collects and marks every node that the pivot touches, and absorbs the elements that it touches them by.
    /// </summary>
    private void GatherFront(int pivot)
    {
        stamp++;
        frontCount = 0;
        foreach (int element in Links(pivot)[..elementCount[pivot]])
        {
            AddToFront(members[element]);
            members[element] = null;
        }

        AddToFront(Links(pivot)[elementCount[pivot]..]);
    }

    private void AddToFront(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            if (weight[node] == 0 || mark[node] == stamp) continue;
            mark[node] = stamp;
            frontNodes[frontCount++] = node;
            Delist(node);
        }
    }

    /// <summary>Drops the links that the new element covers, adds that element, and bounds the degree outside it.</summary>
    private void Relink(int node, int pivot)
    {
        Span<int> links = Links(node);
        int kept = 0;
        int degree = 0;
        uint hash = 0;
        foreach (int element in links[..elementCount[node]])
        {
            if (outside[element] == 0) members[element] = null;
            if (members[element] is null) continue;
            degree += outside[element];
            hash += (uint)(links[kept++] = element);
        }

        int elements = kept;
        foreach (int neighbour in links[elementCount[node]..])
        {
            if (weight[neighbour] == 0 || mark[neighbour] == stamp) continue;
            degree += weight[neighbour];
            hash += (uint)(links[kept++] = neighbour);
        }

        if (kept == 0)
        {
            Emit(node);
            return;
        }

        links[kept] = links[elements];
        links[elements] = pivot;
        elementCount[node] = elements + 1;
        linkCount[node] = kept + 1;
        degreeOf[node] = Math.Min(degreeOf[node], degree);

        // A node of the front is in no degree list, so next is free to chain those of one hash.
        int bucket = bucketOf[node] = (int)(hash % (uint)order.Length);
        next[node] = firstOfHash[bucket];
        firstOfHash[bucket] = node;
    }

    private void MergeTwins(int ofBucket)
    {
        int first = firstOfHash[bucketOf[ofBucket]];
        firstOfHash[bucketOf[ofBucket]] = -1;
        for (int node = first; node >= 0 && next[node] >= 0; node = next[node])
        {
            stamp++;
            foreach (int link in Links(node)) mark[link] = stamp;
            for (int before = node, twin = next[node]; twin >= 0; twin = next[twin])
            {
                if (linkCount[twin] != linkCount[node] || !AllMarked(Links(twin)))
                {
                    before = twin;
                    continue;
                }

                weight[node] += weight[twin];
                weight[twin] = 0;
                nextMerged[lastMerged[node]] = twin;
                lastMerged[node] = lastMerged[twin];
                next[before] = next[twin];
            }
        }
    }

    private bool AllMarked(ReadOnlySpan<int> links)
    {
        foreach (int link in links)
        {
            if (mark[link] != stamp) return false;
        }

        return true;
    }

    private void Emit(int node)
    {
        weight[node] = 0;
        for (; node >= 0; node = nextMerged[node]) order[ordered++] = node;
    }

    /// <summary>
    /// Joins the back of a circular queue. Taking the longest-waiting node spreads elimination over the graph, so a chain
    /// is halved again and again, and its substitution is not one long wait for the previous result.
    /// </summary>
    private void Enlist(int node, int degree)
    {
        if (firstOfDegree[degree] < 0) firstOfDegree[degree] = previous[node] = node;
        int first = firstOfDegree[degree];
        int last = previous[first];
        degreeOf[node] = degree;
        previous[node] = last;
        next[node] = first;
        next[last] = previous[first] = node;
        leastDegree = Math.Min(leastDegree, degree);
    }

    private void Delist(int node)
    {
        next[previous[node]] = next[node];
        previous[next[node]] = previous[node];
        if (firstOfDegree[degreeOf[node]] == node)
            firstOfDegree[degreeOf[node]] = next[node] == node ? -1 : next[node];
    }
}
