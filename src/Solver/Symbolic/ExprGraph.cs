namespace Flowsheet.Solver.Symbolic;

/// <summary>
/// The store of expression nodes. Equal expressions are one node, and operands have lower numbers than
/// their users, so no pass needs recursion. Not thread-safe, even to walk: lock it once runs have begun.
/// </summary>
internal sealed partial class ExprGraph
{
    public const int Zero = 0;
    public const int One = 1;

    /// <summary>A longer list of a node's users is slower to search than the hash table.</summary>
    private const int MostListedUsers = 8;

    /// <summary>From this many nodes on, memory matters more than the time that a collection takes.</summary>
    private const int VeryLarge = 2_000_000;

    /// <summary>Up to this many nodes the store grows fourfold, and then twofold.</summary>
    private const int FastGrowthLimit = 1 << 22;

    private readonly List<Function> functions = [];
    private readonly Dictionary<Function, int> functionNumbers = [];
    private Node[] nodes = new Node[256];

    /// <summary>By variable, its leaf, or 0 if it has none yet.</summary>
    private int[] leaves = [];

    /// <summary>An open hash table of nodes plus 1, at most half full.</summary>
    private int[] table = new int[128];
    private int hashed;

    /// <summary>A bit for each <see cref="Op"/>.</summary>
    private long opsUsed;

    public ExprGraph()
    {
        Constant(0);
        Constant(1);
    }

    public int Count { get; private set; }

    public Expr this[int node] => new(this, node);

    public Op OpOf(int node) => nodes[node].Op;

    public int A(int node) => nodes[node].A;

    public int B(int node) => nodes[node].B;

    public int C(int node) => nodes[node].C;

    public int Operand(int node, int index) => index == 0 ? A(node) : index == 1 ? B(node) : C(node);

    public bool IsConstant(int node) => nodes[node].Op == Op.Constant;

    /// <summary>Whether the node is known never to be negative.</summary>
    public bool IsNonNegative(int node) => nodes[node].NonNegative;

    /// <summary>A constant keeps the two halves of its bits in place of operands.</summary>
    public double ValueOf(int constant) => BitConverter.Int64BitsToDouble((long)B(constant) << 32 | (uint)A(constant));

    /// <summary>The number of the variable that a leaf stands for.</summary>
    public int LeafOf(int leaf) => A(leaf);

    /// <summary>
    /// After a pass over a very large graph, frees what that used, which the collector would leave until memory had
    /// doubled.
    /// </summary>
    public void Tidy(params ReadOnlySpan<Rewriter> rewriters)
    {
        if (Count < VeryLarge) return;
        foreach (Rewriter rewriter in rewriters) rewriter.Forget();
        visited = [];
        scratch = [];
        GC.Collect();
    }

    /// <summary>Whether any node at all is one of these.</summary>
    public bool Has(params ReadOnlySpan<Op> ops)
    {
        long wanted = 0;
        foreach (Op op in ops) wanted |= 1L << (int)op;
        return (opsUsed & wanted) != 0;
    }

    public Function FunctionOf(int call) => functions[B(call)];

    public int[] ArgumentsOf(int call)
    {
        var arguments = new List<int>();
        for (int cell = A(call); OpOf(cell) == Op.Argument; cell = B(cell)) arguments.Add(A(cell));
        return [.. arguments];
    }

    public int Constant(double value)
    {
        if (value == 1 && Count > One) return One;
        long bits = BitConverter.DoubleToInt64Bits(value == 0 ? 0 : value);
        return Intern(Op.Constant, (int)bits, (int)(bits >> 32), 0, value >= 0);
    }

    public int Leaf(int variable, bool nonNegative = false)
    {
        if (variable >= leaves.Length) Array.Resize(ref leaves, 2 * variable + 16);
        if (leaves[variable] == 0) leaves[variable] = Append(new Node(variable, 0, 0, Op.Leaf, nonNegative));
        return leaves[variable];
    }

    public Expr Call(Function function, params ReadOnlySpan<Expr> arguments)
    {
        if (functionNumbers.TryAdd(function, functions.Count)) functions.Add(function);
        int list = Zero;
        for (int i = arguments.Length - 1; i >= 0; i--) list = Make(Op.Argument, arguments[i].In(this), list);
        return this[Intern(Op.Call, list, functionNumbers[function], 0, false)];
    }

    /// <summary>The same operation as <paramref name="node"/>, on other operands.</summary>
    public int Remake(int node, int a, int b, int c) => OpOf(node) switch
    {
        Op.Constant or Op.Leaf => node,
        Op.Call => Intern(Op.Call, a, B(node), 0, false),
        _ when a == A(node) && b == B(node) && c == C(node) => node,
        var op => Make(op, a, b, c),
    };

    private static int Hash(Op op, int a, int b, int c)
    {
        ulong hash = ((ulong)(uint)a << 32 | (uint)b) * 0x9E3779B97F4A7C15;
        hash = (hash ^ hash >> 32 ^ ((ulong)(uint)c << 8 | (byte)op)) * 0xD6E8FEB86659FD93;
        return (int)(hash >> 33);
    }

    /// <summary>
    /// Finds or adds a node. It is filed under its youngest operand that is no constant, which is nearly always still in
    /// the cache and has few users; only a constant, or a user of a much-used node, goes to the hash table.
    /// </summary>
    private int Intern(Op op, int a, int b, int c, bool nonNegative)
    {
        int owner = op switch
        {
            Op.Constant => 0,
            Op.Call => a,
            _ => Math.Max(Varying(a), Math.Max(Varying(b), Varying(c))),
        };
        int users = 0;
        for (int user = nodes[owner].FirstUser; user != 0; user = nodes[user].NextUser, users++)
            if (nodes[user].Is(op, a, b, c)) return user;
        if (owner != 0 && users < MostListedUsers)
        {
            int added = Append(new Node(a, b, c, op, nonNegative) { NextUser = nodes[owner].FirstUser });
            nodes[owner].FirstUser = added;
            return added;
        }

        int mask = table.Length - 1;
        int slot = Hash(op, a, b, c) & mask;
        for (; table[slot] != 0; slot = (slot + 1) & mask)
            if (nodes[table[slot] - 1].Is(op, a, b, c)) return table[slot] - 1;
        table[slot] = Append(new Node(a, b, c, op, nonNegative)) + 1;
        hashed++;
        if (2 * hashed > table.Length) GrowTable();
        return Count - 1;

        int Varying(int operand) => IsConstant(operand) ? 0 : operand;
    }

    private int Append(Node node)
    {
        if (Count == nodes.Length)
        {
            // Memory that is never touched costs nothing, and few large moves leave little garbage.
            Node[] old = nodes;
            nodes = GC.AllocateUninitializedArray<Node>(Count * (Count < FastGrowthLimit ? 4 : 2));
            old.CopyTo(nodes, 0);
        }

        nodes[Count] = node;
        opsUsed |= 1L << (int)node.Op;
        return Count++;
    }

    private void GrowTable()
    {
        int[] old = table;
        table = new int[2 * old.Length];
        int mask = table.Length - 1;
        foreach (int entry in old)
        {
            if (entry == 0) continue;
            int node = entry - 1;
            int slot = Hash(OpOf(node), A(node), B(node), C(node)) & mask;
            while (table[slot] != 0) slot = (slot + 1) & mask;
            table[slot] = entry;
        }
    }

    private record struct Node(int A, int B, int C, Op Op, bool NonNegative)
    {
        /// <summary>The head of the list of nodes that are filed under this one, or 0.</summary>
        public int FirstUser { get; set; }

        public int NextUser { get; init; }

        public readonly bool Is(Op op, int a, int b, int c) => A == a && B == b && C == c && Op == op;
    }
}
