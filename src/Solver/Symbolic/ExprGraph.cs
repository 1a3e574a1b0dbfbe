namespace Flowsheet.Solver.Symbolic;

/// <summary>
/// The store of expression nodes. Equal expressions are one node, and operands have lower numbers than
/// their users, so no pass needs recursion. Not thread-safe, even to walk: lock it once runs have begun.
/// </summary>
internal sealed partial class ExprGraph
{
    public const int Zero = 0;
    public const int One = 1;

    private readonly List<Function> functions = [];
    private readonly Dictionary<Function, int> functionNumbers = [];
    private Node[] nodes = new Node[256];
    private int[] table = new int[512];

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

    public double ValueOf(int constant) => BitConverter.Int64BitsToDouble((long)B(constant) << 32 | (uint)A(constant));

    /// <summary>The number of the variable that a leaf stands for.</summary>
    public int LeafOf(int leaf) => A(leaf);

    public Function FunctionOf(int call) => functions[B(call)];

    public int[] ArgumentsOf(int call)
    {
        var arguments = new List<int>();
        for (int cell = A(call); OpOf(cell) == Op.Argument; cell = B(cell)) arguments.Add(A(cell));
        return [.. arguments];
    }

    public int Constant(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value == 0 ? 0 : value);
        return Intern(Op.Constant, (int)bits, (int)(bits >> 32), 0, value >= 0);
    }

    public int Leaf(int variable, bool nonNegative = false) => Intern(Op.Leaf, variable, 0, 0, nonNegative);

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

    private int Intern(Op op, int a, int b, int c, bool nonNegative)
    {
        int mask = table.Length - 1, slot = Hash(op, a, b, c) & mask;
        for (; table[slot] != 0; slot = slot + 1 & mask)
        {
            ref readonly Node known = ref nodes[table[slot] - 1];
            if (known.A == a && known.B == b && known.C == c && known.Op == op) return table[slot] - 1;
        }

        nodes[Count] = new Node(a, b, c, op, nonNegative);
        table[slot] = ++Count;
        if (Count == nodes.Length) Grow();
        return Count - 1;
    }

    private void Grow()
    {
        Array.Resize(ref nodes, 2 * Count);
        table = new int[4 * Count];
        int mask = table.Length - 1;
        for (int node = 0; node < Count; node++)
        {
            int slot = Hash(OpOf(node), A(node), B(node), C(node)) & mask;
            while (table[slot] != 0) slot = slot + 1 & mask;
            table[slot] = node + 1;
        }
    }

    private readonly record struct Node(int A, int B, int C, Op Op, bool NonNegative);
}
