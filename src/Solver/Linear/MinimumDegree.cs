namespace Flowsheet.Solver.Linear;

/// <summary>
/// The approximate minimum degree order of Amestoy, Davis and Duff (1996). An eliminated node becomes an element: the
/// clique of its neighbours, kept as a list. Nodes with equal neighbourhoods merge, and dense nodes go last.
/// </summary>
internal sealed class MinimumDegree
{
    // A node's stretch of _links holds its elements and then its neighbours. It never grows.
    private readonly int[] _starts, _links, _elementCount, _linkCount;

    // How many nodes a node stands for; 0 once it is eliminated, merged or set aside.
    private readonly int[] _weight;
    private readonly int[] _degree, _firstOfDegree, _next, _previous;
    private readonly int[] _nextMerged, _lastMerged, _hash, _firstOfHash;
    private readonly int[]?[] _members;
    private readonly int[] _elementWeight, _outside, _mark, _front, _order;
    private int _stamp, _frontCount, _ordered, _leastDegree;

    private MinimumDegree(int[] starts, int[] links)
    {
        int size = starts.Length - 1;
        (_starts, _links, _members) = (starts, links, new int[size][]);
        (_elementCount, _linkCount, _weight, _degree) = (new int[size], new int[size], new int[size], new int[size]);
        (_firstOfDegree, _next, _previous, _hash) = (new int[size], new int[size], new int[size], new int[size]);
        (_nextMerged, _lastMerged, _firstOfHash, _order) = (new int[size], new int[size], new int[size], new int[size]);
        (_elementWeight, _outside, _mark, _front) = (new int[size], new int[size], new int[size], new int[size]);
        for (int node = 0; node < size; node++)
        {
            _firstOfDegree[node] = _firstOfHash[node] = _nextMerged[node] = -1;
            _lastMerged[node] = node;
        }
    }

    /// <summary>The nodes in order of elimination. The symmetric lists may repeat a neighbour, and are overwritten.</summary>
    public static int[] Order(int[] starts, int[] neighbours)
    {
        var graph = new MinimumDegree(starts, neighbours);
        int sparse = graph.SetAsideDenseNodes();
        while (graph._ordered < sparse)
            graph.EliminateOne(sparse);
        return graph._order;
    }

    private int SetAsideDenseNodes()
    {
        int sparse = _order.Length, dense = 16 + (int)(10 * Math.Sqrt(sparse));
        for (int node = 0; node < _order.Length; node++)
        {
            _stamp++;
            for (int link = _starts[node]; link < _starts[node + 1]; link++)
            {
                if (_mark[_links[link]] == _stamp)
                    continue;
                _mark[_links[link]] = _stamp;
                _links[_starts[node] + _linkCount[node]++] = _links[link];
            }

            if (_linkCount[node] > dense)
            {
                _order[--sparse] = node;
                continue;
            }

            _weight[node] = 1;
            Enlist(node, _linkCount[node]);
        }

        return sparse;
    }

    private Span<int> Links(int node) => _links.AsSpan(_starts[node], _linkCount[node]);

    private void EliminateOne(int total)
    {
        while (_firstOfDegree[_leastDegree] < 0)
            _leastDegree++;
        int pivot = _firstOfDegree[_leastDegree];
        Delist(pivot);
        Emit(pivot);
        GatherFront(pivot);
        Span<int> front = _front.AsSpan(0, _frontCount);
        foreach (int node in front)
        {
            foreach (int element in Links(node)[.._elementCount[node]])
            {
                _outside[element] = (_mark[element] == _stamp ? _outside[element] : _elementWeight[element]) - _weight[node];
                _mark[element] = _stamp;
            }
        }

        foreach (int node in front)
            Relink(node, pivot);
        foreach (int node in front)
            MergeTwins(node);

        int kept = 0;
        foreach (int node in front)
        {
            _elementWeight[pivot] += _weight[node];
            if (_weight[node] > 0)
                front[kept++] = node;
        }

        _members[pivot] = front[..kept].ToArray();
        foreach (int node in front[..kept])
            Enlist(node, Math.Min(_degree[node] + _elementWeight[pivot], total - _ordered) - _weight[node]);
    }

    /// <summary>Collects and marks every node that the pivot touches, and absorbs the elements that it touches them by.</summary>
    private void GatherFront(int pivot)
    {
        _stamp++;
        _frontCount = 0;
        foreach (int element in Links(pivot)[.._elementCount[pivot]])
        {
            AddToFront(_members[element]);
            _members[element] = null;
        }

        AddToFront(Links(pivot)[_elementCount[pivot]..]);
    }

    private void AddToFront(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            if (_weight[node] == 0 || _mark[node] == _stamp)
                continue;
            _mark[node] = _stamp;
            _front[_frontCount++] = node;
            Delist(node);
        }
    }

    /// <summary>Drops the links that the new element covers, adds that element, and bounds the degree outside it.</summary>
    private void Relink(int node, int pivot)
    {
        Span<int> links = Links(node);
        int kept = 0, degree = 0;
        uint hash = 0;
        foreach (int element in links[.._elementCount[node]])
        {
            if (_outside[element] == 0)
                _members[element] = null;
            if (_members[element] is null)
                continue;
            degree += _outside[element];
            hash += (uint)(links[kept++] = element);
        }

        int elements = kept;
        foreach (int neighbour in links[_elementCount[node]..])
        {
            if (_weight[neighbour] == 0 || _mark[neighbour] == _stamp)
                continue;
            degree += _weight[neighbour];
            hash += (uint)(links[kept++] = neighbour);
        }

        if (kept == 0)
        {
            Emit(node);
            return;
        }

        links[kept] = links[elements];
        links[elements] = pivot;
        (_elementCount[node], _linkCount[node], _degree[node]) = (elements + 1, kept + 1, Math.Min(_degree[node], degree));

        // A node of the front is in no degree list, so _next is free to chain those of one hash.
        int bucket = _hash[node] = (int)(hash % (uint)_order.Length);
        (_next[node], _firstOfHash[bucket]) = (_firstOfHash[bucket], node);
    }

    private void MergeTwins(int ofBucket)
    {
        int first = _firstOfHash[_hash[ofBucket]];
        _firstOfHash[_hash[ofBucket]] = -1;
        for (int node = first; node >= 0 && _next[node] >= 0; node = _next[node])
        {
            _stamp++;
            foreach (int link in Links(node))
                _mark[link] = _stamp;
            for (int before = node, twin = _next[node]; twin >= 0; twin = _next[twin])
            {
                if (_linkCount[twin] != _linkCount[node] || !AllMarked(Links(twin)))
                {
                    before = twin;
                    continue;
                }

                (_weight[node], _weight[twin]) = (_weight[node] + _weight[twin], 0);
                _nextMerged[_lastMerged[node]] = twin;
                _lastMerged[node] = _lastMerged[twin];
                _next[before] = _next[twin];
            }
        }
    }

    private bool AllMarked(ReadOnlySpan<int> links)
    {
        foreach (int link in links)
        {
            if (_mark[link] != _stamp)
                return false;
        }

        return true;
    }

    private void Emit(int node)
    {
        _weight[node] = 0;
        for (; node >= 0; node = _nextMerged[node])
            _order[_ordered++] = node;
    }

    /// <summary>
    /// Joins the back of a circular queue. Taking the longest-waiting node spreads elimination over the graph, so a chain
    /// is halved again and again, and its substitution is not one long wait for the previous result.
    /// </summary>
    private void Enlist(int node, int degree)
    {
        if (_firstOfDegree[degree] < 0)
            _firstOfDegree[degree] = _previous[node] = node;
        int first = _firstOfDegree[degree], last = _previous[first];
        (_degree[node], _previous[node], _next[node]) = (degree, last, first);
        _next[last] = _previous[first] = node;
        _leastDegree = Math.Min(_leastDegree, degree);
    }

    private void Delist(int node)
    {
        (_next[_previous[node]], _previous[_next[node]]) = (_next[node], _previous[node]);
        if (_firstOfDegree[_degree[node]] == node)
            _firstOfDegree[_degree[node]] = _next[node] == node ? -1 : _next[node];
    }
}
