using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Integration;
using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Roots;

/// <summary>The equations as they were written, in all their variables, with der() = 0 and nothing solved beforehand.</summary>
internal sealed class WrittenProblem : RootProblem
{
    /// <summary>A root that the plant's own loops move by more than this fraction has been left for another.</summary>
    private const double SameRoot = 1e-3;

    private readonly RateProblem plant;
    private readonly Evaluator residuals;
    private readonly Evaluator jacobianEntries;
    private readonly Evaluator outcomes;
    private readonly List<Variable> modes;
    private readonly List<int> algebraic;
    private readonly Probe guesses;
    private readonly Probe present;
    private readonly double[] inputs;
    private readonly int slots;
    private long prepared = -1;

    public WrittenProblem(RateProblem plant)
        : base(plant.Workspace, UnknownsOf(plant.Workspace.System))
    {
        this.plant = plant;
        Layout layout = Workspace.System.Layout;
        ExprGraph graph = layout.Reduced.Graph;
        // The kernels' inputs are the workspace's slots, and then the unknowns.
        slots = layout.Slots;
        inputs = new double[slots + Size];
        var columns = new Dictionary<int, int>();
        for (int i = 0; i < Size; i++) columns[Unknowns[i].Number] = i;

        int SlotOf(int variable) => columns.TryGetValue(variable, out int column) ? slots + column : layout.SlotOf(variable);

        Evaluator Compile(int[] nodes) => Kernel.Compile(graph, nodes, SlotOf, slots, slots + Size).Start(Workspace.Functions);

        bool HasRate(Equation equation) =>
            graph.LeavesOf(equation.Residual.In(graph)).Exists(leaf => layout.Reduced.Model.Variables[leaf].RateOf is not null);

        lock (graph)
        {
            Equations = InOrderOfUnknowns(layout.Reduced);
            Substitution atRest = AtRest(layout.Reduced.Model);
            int[] rows = Array.ConvertAll(Equations, equation => atRest.Apply(equation.Residual).In(graph));
            var jacobian = new SparseJacobian(graph, rows, variable => columns.GetValueOrDefault(variable, -1));
            foreach (int row in rows) jacobian.AddRow(row);
            Matrix = new ShiftedMatrix(new JacobianPattern(Size, 0, [.. jacobian.RowStarts], [.. jacobian.Columns]));
            residuals = Compile(rows);
            jacobianEntries = Compile([.. jacobian.Entries]);
            algebraic = [.. Enumerable.Range(0, Size).Where(row => !HasRate(Equations[row]))];
            modes = ModesOfEquations(layout);
            outcomes = Compile([.. modes.ConvertAll(mode => atRest.Apply(mode.Value).In(graph))]);
            Array.ConvertAll(rows, layout.Reduced.SizeOrOne).CopyTo(ResidualNominals, 0);
        }

        if (AreOfOneSize(ResidualNominals)) Array.Fill(ResidualNominals, ResidualNominals.Max());
        List<Expr> starts = Unknowns.ConvertAll(unknown => IsUsers(unknown) ? unknown.Start : unknown.Value);
        guesses = Workspace.Probe(layout.Compile(starts));
        present = Workspace.Probe(layout.Compile(Unknowns.ConvertAll(unknown => unknown.Value)));
    }

    public override ShiftedMatrix Matrix { get; }

    /// <summary>One for each residual.</summary>
    public Equation[] Equations { get; }

    /// <summary>Whether it is a variable of an <c>equations</c> unit.</summary>
    public static bool IsUsers(Variable variable) => variable is { IsOpenEnd: true, Detail.MayBeState: true };

    /// <summary>Whether the model has variables of the user's own, and no states but those.</summary>
    public static bool Suits(CompiledSystem system) =>
        system.Model.Variables.Exists(IsUsers) && system.Reduced.States.TrueForAll(state => IsUsers(state.RateOf ?? state));

    public override double[] Guess() => Finite(guesses.Read().ToArray());

    public override double[] Present() => Finite(present.Read().ToArray());

    public override void Anchor()
    {
        base.Anchor();
        plant.Anchor();
    }

    public override void Linearize()
    {
        double[] entries = Matrix.Entries;
        JacobianPattern pattern = Matrix.Pattern;
        jacobianEntries.Evaluate(inputs, entries.AsSpan(0, entries.Length - 1));
        for (int row = 0; row < Size; row++)
        {
            double largest = 0;
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            {
                if (!double.IsFinite(entries[entry])) entries[entry] = 0;
                largest = Math.Max(largest, Math.Abs(entries[entry]) * Nominals[pattern.Columns[entry]]);
            }

            // An algebraic equation has no time of its own, so each relaxes its variable at a rate of about 1.
            Matrix.Mass[row] = (Matrix.Diagonal(row) > 0 ? -1 : 1) * (largest > 0 ? largest : ResidualNominals[row]) / Nominals[row];
        }
    }

    /// <summary>An algebraic equation that is met at x only because its residual has faded to 0, if there is one.</summary>
    public Equation? FadedAt(double[] x) =>
        FadedRows.Find(this, x, algebraic) is >= 0 and var row ? Equations[row] : null;

    public override bool Place(double[] x)
    {
        if (FadedAt(x) is not null) return false;
        Layout layout = Workspace.System.Layout;
        var held = new double[modes.Count];
        Load(x);
        if (held.Length > 0) outcomes.Evaluate(inputs, held);
        Workspace.State.Clear();
        for (int i = 0; i < Size; i++)
            if (layout.SlotOf(Unknowns[i]) >= 0) Workspace[Unknowns[i]] = x[i];
        if (!plant.Place(plant.Present(), modes, held)) return false;

        // The plant solves its loops again, and goes elsewhere from what it does not take for a root.
        double[] placed = Present();
        bool HasStayed(int i) => Math.Abs(placed[i] - x[i]) <= SameRoot * (Math.Abs(x[i]) + Nominals[i]);
        return Enumerable.Range(0, Size).All(i => !IsUsers(Unknowns[i]) || HasStayed(i));
    }

    protected override bool Residuals(double[] x, double[] f, bool settle)
    {
        Load(x);
        residuals.Evaluate(inputs, f);
        return true;
    }

    /// <summary>The hidden states that pace a run are no part of what was written.</summary>
    private static List<Variable> UnknownsOf(CompiledSystem system)
    {
        HashSet<Variable> hidden = [.. system.States[system.Reduced.States.Count..]];
        return system.Model.Variables.FindAll(variable =>
            variable is { Role: Role.Unknown, RateOf: null } && !hidden.Contains(variable));
    }

    /// <summary>The held tests in the equations, and in those tests, that depend on nothing but the point.</summary>
    private List<Variable> ModesOfEquations(Layout layout)
    {
        EquationSystem model = layout.Reduced.Model;
        HashSet<int> used = [.. Equations.SelectMany(equation => model.Graph.LeavesOf(equation.Residual.In(model.Graph)))];
        List<Variable> found = [];
        for (int i = model.Modes.Count - 1; i >= 0; i--)
        {
            Mode mode = model.Modes[i];
            if (!used.Contains(mode.Variable.Number) || !IsMadeAfresh(model, mode)) continue;
            used.UnionWith(model.Graph.LeavesOf(mode.Guard.In(model.Graph)));
            if (layout.SlotOf(mode.Variable) >= 0) found.Add(mode.Variable);
        }

        return found;
    }

    private static bool IsMadeAfresh(EquationSystem model, Mode mode) =>
        !model.Graph.LeavesOf(mode.Guard.In(model.Graph)).Exists(leaf =>
            leaf == mode.Variable.Number || model.Variables[leaf].Role is Role.Alias or Role.Size);

    private void Load(double[] x)
    {
        if (prepared != Workspace.HeldVersion)
        {
            Workspace.Inputs.CopyTo(inputs, 0);
            residuals.Prepare(inputs);
            jacobianEntries.Prepare(inputs);
            outcomes.Prepare(inputs);
            prepared = Workspace.HeldVersion;
        }

        x.CopyTo(inputs, slots);
    }

    /// <summary>Rates become 0, and held tests are made afresh at each point.</summary>
    private static Substitution AtRest(EquationSystem model)
    {
        var atRest = new Substitution(model.Graph);
        foreach (Variable variable in model.Variables)
            if (variable.RateOf is not null) atRest.Put(variable.Value, 0);
        foreach (Mode mode in model.Modes)
        {
            if (!IsMadeAfresh(model, mode)) continue;
            atRest.Put(mode.Variable.Value, Flattening.WithoutEvent(mode.Kind, atRest.Apply(mode.Guard)));
        }

        return atRest;
    }

    private double[] Finite(double[] x) => Clamped(Arrays.Of(Size, i => double.IsFinite(x[i]) ? x[i] : Nominals[i]));

    /// <summary>Each unknown's own equation goes in its row where it can.</summary>
    private Equation[] InOrderOfUnknowns(ReducedSystem reduced)
    {
        List<Equation> written = reduced.Model.Equations.FindAll(equation => equation.DerivativeOf is null);
        HashSet<Equation> left = [.. written];
        var own = Unknowns.ConvertAll(unknown =>
            reduced.EquationFor(unknown.Rate ?? unknown) is { } equation && left.Remove(equation) ? equation : null);
        var others = new Queue<Equation>(written.FindAll(left.Contains));
        return [.. own.ConvertAll(equation => equation ?? others.Dequeue())];
    }
}
