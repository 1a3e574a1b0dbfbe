using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Solver.Modeling;

/// <summary>A model as it is written: implicit equations in any order and of any index, with its events and outputs.</summary>
internal sealed class EquationSystem
{
    /// <summary>A finite threshold that no value falls under, so a test that has turned true stays so.</summary>
    private const double NeverReached = -1e300;

    public EquationSystem() => Time = Add(Role.Time, new Origin("", "t", default));

    public ExprGraph Graph { get; } = new();

    public Variable Time { get; }

    public List<Variable> Variables { get; } = [];

    public List<Equation> Equations { get; } = [];

    /// <summary>Equations that hold only at the start, and settle <see cref="Role.Open"/> variables.</summary>
    public List<Equation> StartConditions { get; } = [];

    public List<Mode> Modes { get; } = [];

    public List<Rule> Rules { get; } = [];

    public List<Signal> Signals { get; } = [];

    public List<Delay> Delays { get; } = [];

    /// <summary>What the user asked for. Each counts in the error estimate by itself.</summary>
    public List<(Expr Value, Origin Origin)> Outputs { get; } = [];

    /// <summary>Rates to add up over the run, beside the states and outside the error estimate.</summary>
    public List<Expr> Totals { get; } = [];

    /// <summary>Quantities whose jumps at events are added up.</summary>
    public List<Expr> Jumps { get; } = [];

    public List<Watch> Watches { get; } = [];

    public List<Limit> Limits { get; } = [];

    /// <summary>Positive quantities that others are divided by. None may lose most of its value in one step.</summary>
    public List<Expr> Divisors { get; } = [];

    /// <summary>Tests that are true while the model is too stiff for any explicit method.</summary>
    public List<Expr> StiffWhile { get; } = [];

    /// <summary>Constraints that the rates keep only while a test is true, such as the volume of a tank that spills.</summary>
    public List<(Expr While, Expr Residual)> Ceilings { get; } = [];

    /// <summary>Whether <see cref="HoldInputs"/> has been called.</summary>
    public bool HoldsInputs { get; private set; }

    /// <summary>What stands for each dead time while inputs are held.</summary>
    public List<(Variable Output, Expr Time)> DelayLags { get; } = [];

    /// <summary>
    /// Makes this a model for steady states, before anything is written: time and signals keep their values at the start
    /// however long it runs, and a dead time is a lag, which has the same steady state.
    /// </summary>
    public void HoldInputs()
    {
        HoldsInputs = true;
        AtStartTime(Time.Origin);
    }

    public Variable Add(Role role, Origin origin, bool nonNegative = false)
    {
        var variable = new Variable(Variables.Count, Graph[Graph.Leaf(Variables.Count, nonNegative)], role, origin);
        Variables.Add(variable);
        return variable;
    }

    /// <summary>The variable that a formula is, if it is just one.</summary>
    public Variable? VariableOf(Expr formula) =>
        formula.Graph is not null && Graph.OpOf(formula.In(Graph)) == Op.Leaf ? Variables[Graph.LeafOf(formula.In(Graph))] : null;

    public Equation Equate(Expr left, Expr right, Origin origin, EquationKind kind = EquationKind.Law)
    {
        var equation = new Equation(left - right, origin, kind) { Gives = VariableOf(left) };
        Equations.Add(equation);
        return equation;
    }

    public int Total(Expr rate)
    {
        Totals.Add(rate);
        return Totals.Count - 1;
    }

    /// <summary>Whether the formula is constant in a run and known before it.</summary>
    public bool IsFixed(Expr formula) =>
        formula.Graph is null || Graph.LeavesOf(formula.In(Graph)).TrueForAll(leaf => Variables[leaf].Role == Role.Parameter);

    /// <summary>Whether a formula reads a signal in steps, or something that an event sets.</summary>
    public bool MayJump(Expr formula)
    {
        HashSet<Variable> jumping =
        [
            .. Signals.Where(signal => signal.Slope is null).Select(signal => signal.Level),
            .. Rules.SelectMany(rule => rule.Sets.Select(set => set.Target)),
        ];
        HashSet<Variable> met = [];
        var pending = new Stack<Expr>([formula]);
        while (pending.TryPop(out Expr part))
        {
            foreach (Variable variable in Graph.LeavesOf(part.In(Graph)).Select(leaf => Variables[leaf]).Where(met.Add))
            {
                if (jumping.Contains(variable)) return true;
                if (variable is { Role: Role.Alias, Definition: { } definition }) pending.Push(definition);
            }
        }

        return false;
    }

    /// <summary>The value of a fixed formula, with the parameters as the file has them.</summary>
    public double ValueAsWritten(Expr formula) => formula.Number ?? new Magnitudes(this).ValueOf(formula);

    /// <summary>A constant of about the size that the formula has in a run.</summary>
    public Expr SizeOf(Expr formula)
    {
        if (IsFixed(formula)) return Abs(formula);
        Variable size = Add(Role.Size, Time.Origin, nonNegative: true);
        size.Definition = formula;
        return size.Value;
    }

    /// <summary>The value that a formula has at the start of the run.</summary>
    public Expr AtStart(Expr formula, Expr guess, Origin origin)
    {
        if (IsFixed(formula)) return formula;
        Variable open = Add(Role.Open, origin);
        open.Start = guess;
        open.Nominal = SizeOf(formula);
        StartConditions.Add(new Equation(open.Value - formula, origin));
        return open.Value;
    }

    /// <summary>A test that turns true when x reaches <paramref name="high"/>, and false when it falls under <paramref name="low"/>.</summary>
    public Expr Hysteresis(Expr x, Expr low, Expr high, Origin origin, bool meansNotEmpty = false)
    {
        Variable on = Add(Role.Discrete, origin, nonNegative: true);
        Modes.Add(new Mode(on, ModeKind.AtLeast, x - If(on.Value, low, high)) { MeansNotEmpty = meansNotEmpty });
        return on.Value;
    }

    /// <summary>Warns when x first reaches a positive threshold, and then stops watching it, so that noise there costs no events.</summary>
    public void WarnOnce(Expr x, Expr threshold, Origin origin, string warning)
    {
        Variable warned = Add(Role.Discrete, origin with { What = "has_warned" }, nonNegative: true);
        Expr low = If(warned.Value, NeverReached, 0.5 * threshold);
        Expr reached = Hysteresis(x, low, threshold, origin with { What = "deserves_warning" });
        Rules.Add(new Rule(reached, origin) { Warning = warning, Sets = [(warned, 1)] });
    }

    public Expr Signal(Expr[] times, Expr[] values, Expr period, bool linear, Origin origin)
    {
        bool nonNegative = Array.TrueForAll(values, value => value.Number >= 0);
        Variable level = Add(Role.Discrete, origin, nonNegative);
        level.Nominal = 0;
        foreach (Expr value in values) level.Nominal = Max(level.Nominal, Abs(value));
        if (!linear)
        {
            Signals.Add(new Signal(times, values, period, level, null, null, origin));
            return level.Value;
        }

        Variable slope = Add(Role.Discrete, origin with { What = origin.What + ".slope" });
        Variable since = Add(Role.Discrete, origin with { What = origin.What + ".since" });
        slope.Nominal = 0;
        Signals.Add(new Signal(times, values, period, level, slope, since, origin));
        Expr line = level.Value + slope.Value * (Time.Value - since.Value);
        // Round-off must not take a ramp that ends at zero below it.
        return nonNegative ? Max(0, line) : line;
    }

    public Expr Delayed(Expr input, Expr time, Expr before, Origin origin)
    {
        if (HoldsInputs) return DelayLag(input, time, before, origin);
        if (VariableOf(before) is not { Role: Role.Open })
        {
            // A start from the steady state must be able to replace it.
            Variable earlier = Add(Role.Discrete, origin with { What = "earlier input" });
            earlier.Start = before;
            earlier.Nominal = before;
            before = earlier.Value;
        }

        var past = new PastValue();
        Delays.Add(new Delay(input, time, before, past, origin));
        // Until the start has come through, the output is a plain formula, which the initial values can be solved with.
        return If(AtLeast(Time.Value, AtStartTime(origin) + time), Graph.Call(past, Time.Value - time, SizeOf(input)), before);
    }

    private Expr DelayLag(Expr input, Expr time, Expr before, Origin origin)
    {
        Variable output = Add(Role.Unknown, origin with { What = "output" });
        Expr size = Max(SizeOf(input), SizeOf(before));
        output.Start = before;
        output.Nominal = If(Less(0, size), size, 1);
        output.Detail = new VariableDetail { MayBeState = true };
        Equate(Der(output.Value), (input - output.Value) / time, origin);
        DelayLags.Add((output, time));
        return output.Value;
    }

    private Expr AtStartTime(Origin origin) => (StartTime ??= Add(Role.Discrete, origin with { Unit = "", What = "start" })).Value;

    /// <summary>Holds the time at which the run began, if anything needs it.</summary>
    public Variable? StartTime { get; private set; }
}
