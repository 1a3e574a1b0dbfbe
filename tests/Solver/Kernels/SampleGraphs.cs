using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Tests.Solver.Kernels;

/// <summary>Formulas shaped like plants. The first <see cref="SlowInputs"/> inputs are parameters.</summary>
internal sealed class SampleGraphs
{
    public const int SlowInputs = 4;

    public ExprGraph Graph { get; } = new();

    public List<int> Results { get; } = [];

    public int Inputs { get; private set; } = SlowInputs;

    /// <summary>Robertson's kinetics in a ring of tanks. With side feeds, each flow depends on all before it.</summary>
    public static SampleGraphs Cascade(int tanks, bool sideFeeds = false)
    {
        var plant = new SampleGraphs();
        Expr flow = plant.Input(0), perVolume = 1 / plant.Input(1), holdUp = 0;
        Expr Concentration(int tank, int k) => perVolume * plant.State(3 * tank + k);
        Expr[] arriving = [.. Enumerable.Range(0, 3).Select(k => 0.5 * flow * Concentration(tanks - 1, k) + (k == 0 ? 1 : 0))];
        var streams = new List<Expr>();
        for (int tank = 0; tank < tanks; tank++)
        {
            Expr[] c = [.. Enumerable.Range(0, 3).Select(k => Concentration(tank, k))];
            if (sideFeeds) (flow, holdUp) = (flow + Sqrt(c[0]), holdUp + c[1] * c[0]);
            Expr r1 = 0.04 * c[0], r2 = 3e7 * (c[1] * c[1]), r3 = 1e4 * c[1] * c[2];
            Expr[] made = [r3 - r1, r1 - r2 - r3, r2], leaving = [.. c.Select(each => flow * each)];
            for (int k = 0; k < 3; k++) plant.Add(arriving[k] - leaving[k] + plant.Input(1) * made[k]);
            streams.AddRange(arriving = leaving);
        }

        streams.ForEach(plant.Add);
        plant.Add(holdUp);
        return plant;
    }

    /// <summary>A square of tanks joined by orifices, each with a volume and an amount of dye.</summary>
    public static SampleGraphs Grid(int side)
    {
        var plant = new SampleGraphs();
        var rates = new Expr[2 * side * side];
        var streams = new List<Expr>();
        void Join(int a, int b)
        {
            Expr flow = 0.05 * SignedRoot(plant.Input(0) * plant.State(a) - plant.Input(0) * plant.State(b), 1e-8);
            Expr dye = flow * If(Less(0, flow), plant.State(a + 1) / plant.State(a), plant.State(b + 1) / plant.State(b));
            (rates[a], rates[b], rates[a + 1], rates[b + 1]) = (rates[a] - flow, rates[b] + flow, rates[a + 1] - dye, rates[b + 1] + dye);
            streams.AddRange([flow, dye]);
        }

        for (int tank = 0; tank < side * side; tank++)
        {
            if ((tank + 1) % side > 0) Join(2 * tank, 2 * tank + 2);
            if (tank + side < side * side) Join(2 * tank, 2 * (tank + side));
        }

        foreach (Expr result in rates.Concat(streams)) plant.Add(result);
        return plant;
    }

    /// <summary>Copies of one random unit that uses every operation, wired to each other regularly and at random, with a few flaws.</summary>
    public static SampleGraphs Random(int seed)
    {
        var random = new Random(seed);
        var plant = new SampleGraphs();
        int copies = random.Next(4) == 0 ? random.Next(1, 8) : random.Next(8, 600), length = random.Next(1, copies < 100 ? 150 : 25);
        Op[] ops = [.. Enum.GetValues<Op>().Where(op => op.Arity() > 0 && op != Op.Argument), Op.Add, Op.Add, Op.Multiply, Op.Subtract, Op.Select];
        var made = new Expr[length, copies];
        var function = new Weighted();
        for (int step = 0; step < length; step++)
        {
            Op op = ops[random.Next(ops.Length)];
            var sources = Enumerable.Range(0, 3)
                .Select(_ => (Kind: random.Next(step == 0 ? 5 : 14), Step: random.Next(step), Shift: random.Next(3))).ToArray();
            bool isResult = step == length - 1 || random.Next(4) == 0;
            for (int copy = 0; copy < copies; copy++)
            {
                Expr[] x = [.. sources.Select(source => (random.Next(300) == 0 ? 2 : source.Kind) switch
                {
                    0 or 1 => plant.State(3 * copy + source.Shift),
                    2 => plant.Input(source.Shift) * (copy % 7 - 3),
                    3 => source.Shift - 0.5,
                    4 => plant.State(source.Shift),
                    5 => made[source.Step, random.Next(copies)],
                    6 => made[source.Step, (copy + source.Shift) % copies],
                    7 when copy > 0 && source.Shift == 0 => made[step, copy - 1],
                    8 => made[source.Step, copy],
                    _ => made[step - 1, copy],
                })];
                made[step, copy] = op == Op.Call
                    ? plant.Graph.Call(function, x)
                    : Expr.Make(op, x[0], op.Arity() > 1 ? x[1] : 0, op.Arity() > 2 ? x[2] : 0);
                if (isResult) plant.Add(made[step, copy]);
            }
        }

        foreach (Expr odd in new[] { 2.5, plant.Input(1), plant.State(0), made[0, 0], -made[0, 0], made[0, 0] }) plant.Add(odd);
        return plant;
    }

    private Expr Input(int slot) => Graph[Graph.Leaf(slot)];

    private Expr State(int index)
    {
        Inputs = Math.Max(Inputs, SlowInputs + index + 1);
        return Input(SlowInputs + index);
    }

    private void Add(Expr result) => Results.Add(result.In(Graph));

    /// <summary>A function in which the order of the arguments matters.</summary>
    internal sealed class Weighted() : Function("weighted"), IFunctionInstance
    {
        public override IFunctionInstance Start(FunctionInstances others) => this;

        public override Expr Partial(Expr call, Expr[] arguments, int index) => 1 << index;

        public double Evaluate(ReadOnlySpan<double> arguments) => arguments[0] + 2 * arguments[1] + 4 * arguments[2];
    }
}
