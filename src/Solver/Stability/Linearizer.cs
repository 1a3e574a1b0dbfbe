using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Stability;

/// <summary>
/// The exact linear model at a workspace's point, in what an engineer reads: r = R(x). The rate dr/dt = R_x f is differentiated
/// as a formula, so that the term in the second derivatives of R, which is 0 only at a steady state, is there.
/// </summary>
internal sealed class Linearizer
{
    private readonly Workspace workspace;
    private readonly List<Variable> states;
    private readonly IReadOnlyList<Tuner> inputs;

    // The inputs, and then the held values that follow them.
    private readonly List<Variable> moved;
    private readonly CompiledJacobian jacobian;
    private readonly Probe jacobianEntries;
    private readonly Probe settings;
    private readonly double[] sizes;
    private readonly double[] readingSizes;
    private readonly int constraints;
    private readonly int outputs;

    public Linearizer(Workspace workspace, IReadOnlyList<Tuner> inputs, bool withOutputs)
    {
        this.workspace = workspace;
        this.inputs = inputs;
        CompiledSystem system = workspace.System;
        ReducedSystem reduced = system.Reduced;
        ExprGraph graph = reduced.Graph;
        states = system.States.FindAll(state => state.Detail is not { IsTotal: true });
        moved = [.. inputs.Select(input => input.Parameter), .. inputs.SelectMany(input => input.Followers).Distinct()];

        int RateOfLeaf(int leaf)
        {
            int slot = system.Layout.SlotOf(graph.LeafOf(leaf));
            if (slot < system.States.Count) return system.RateNodes[slot];
            bool isTime = slot == system.States.Count;
            return isTime ? ExprGraph.One : ExprGraph.Zero;
        }

        lock (graph)
        {
            var ties = RateProblem.Constraints(reduced);
            constraints = ties.Count;

            // The candidates for x: each state's reading, and then each state itself.
            int[] readings = reduced.Resolve([
                .. states.ConvertAll(state => state.Detail?.Reading?.Value ?? state.Value),
                .. states.ConvertAll(state => state.Value)]);
            int[] results = withOutputs ? reduced.Resolve(system.Model.Outputs.ConvertAll(output => output.Value)) : [];
            int[] rates = Array.ConvertAll(readings, new Tangent(graph, RateOfLeaf).Of);
            outputs = results.Length;

            int[] rows = [.. ties.ConvertAll(tie => tie.Residual), .. readings, .. rates, .. results];
            jacobian = new CompiledJacobian(system, [], rows, states, moved);
            int[] deadTimes = reduced.Resolve(system.Model.DelayLags.ConvertAll(lag => lag.Time));
            settings = workspace.Probe(system.Layout.Compile([.. ties.ConvertAll(tie => tie.While), .. deadTimes]));
            readingSizes = Array.ConvertAll(readings, reduced.SizeOrOne);
            sizes = readingSizes[states.Count..];
        }

        jacobianEntries = workspace.Probe(jacobian.Entries);
    }

    /// <summary>The last point had an infinite slope, which was taken as none, or a loop with no derivatives.</summary>
    public bool WasSingular { get; private set; }

    public LinearModel Read()
    {
        int n = states.Count;
        int m = inputs.Count;
        double[][] following = [.. inputs.Select(input => input.FollowerDerivatives())];
        double[] entries = jacobianEntries.Read().ToArray();
        double[] held = settings.Read().ToArray();
        WasSingular = !Array.TrueForAll(entries, double.IsFinite);
        jacobian.Condition(entries);
        var dense = new DenseJacobian(jacobian.Pattern, entries, 0, moved.Count);
        WasSingular |= dense.IsSingular;

        // A row is laid out as: by the amounts, by the inputs, by the readings chosen.
        double[] Row(int index)
        {
            double[] found = dense.Row(index);
            double[] row = new double[2 * n + m];
            found.AsSpan(0, n + m).CopyTo(row);
            for (int k = 0; k < m; k++)
            {
                for (int i = 0; i < following[k].Length; i++)
                    row[n + k] += following[k][i] * found[n + moved.IndexOf(inputs[k].Followers[i])];
            }

            return row;
        }

        // Constraints go first, so a reading that they fix is found to be dependent.
        // An amount serves only where the readings are too few.
        var basis = new Basis(sizes);
        for (int i = 0; i < constraints; i++)
            if (held[i] != 0) basis.TryAdd(Row(i));
        List<int> chosen = [];
        for (int i = 0; i < 2 * n && basis.Count < n; i++)
        {
            double[] row = Row(constraints + i);
            row[n + m + chosen.Count] = -1;
            if (basis.TryAdd(row)) chosen.Add(i);
        }

        int firstRate = constraints + 2 * n;
        int firstOutput = firstRate + 2 * n;
        double[] ByInputsAndChosen(int index) => basis.Reduce(Row(index))[n..(n + m + chosen.Count)];
        List<double[]> rows =
        [
            .. Enumerable.Range(firstOutput, outputs).Select(ByInputsAndChosen),
            .. chosen.Select(candidate => ByInputsAndChosen(firstRate + candidate)),
        ];
        return Idealised(new LinearModel(chosen.ConvertAll(Described), m, rows), chosen, held[constraints..]);
    }

    private LinearState Described(int index)
    {
        Variable state = states[index % states.Count];
        Reading? reading = index < states.Count ? state.Detail?.Reading : null;
        string name = reading is null ? state.Name : $"{state.Origin.Unit}.{reading.Name}";
        return new LinearState(name, state.Origin.Unit, readingSizes[index]);
    }

    /// <summary>
    /// Takes out what only serves the solver: the film in an empty vessel, which passes on what arrives, and the lag in
    /// place of a dead time.
    /// </summary>
    private LinearModel Idealised(LinearModel linear, List<int> chosen, double[] deadTimes)
    {
        EquationSystem model = workspace.System.Model;
        HashSet<string> empty = [.. model.Modes.Where(mode => mode.MeansNotEmpty && workspace[mode.Variable] == 0).Select(mode => mode.Variable.Origin.Unit)];
        LinearState[] described = [.. linear.States];
        for (int i = 0; i < described.Length; i++)
        {
            Variable state = states[chosen[i] % states.Count];
            int delay = model.DelayLags.FindIndex(lag => lag.Output == state);
            if (delay >= 0) linear.TakeAsDeadTime(described[i], deadTimes[delay]);
            else if (empty.Contains(state.Origin.Unit) && state.Detail?.ErrorScale is not null) linear.TakeAsInstant(described[i]);
        }

        return linear;
    }

    /// <summary>Gauss-Jordan elimination of the first columns, a row at a time. It skips zeros, and most entries are.</summary>
    private sealed class Basis(double[] sizes)
    {
        /// <summary>A row that elimination shrinks to this fraction has only round-off left.</summary>
        private const double Dependent = 1e-10;

        private readonly List<(int Pivot, double[] Row)> rows = [];

        public int Count => rows.Count;

        public double[] Reduce(double[] row)
        {
            foreach (var (pivot, known) in rows) DenseJacobian.Add(row, -row[pivot], known);
            return row;
        }

        /// <summary>False if it depends on those before it.</summary>
        public bool TryAdd(double[] row)
        {
            double before = Largest(row).Size;
            var (pivot, size) = Largest(Reduce(row));
            if (!(size > Dependent * before)) return false;
            double scale = row[pivot];
            for (int i = 0; i < row.Length; i++) row[i] /= scale;
            foreach (var (_, known) in rows) DenseJacobian.Add(known, -known[pivot], row);
            rows.Add((pivot, row));
            return true;
        }

        private (int Column, double Size) Largest(double[] row)
        {
            (int Column, double Size) largest = (0, 0);
            for (int i = 0; i < sizes.Length; i++)
                if (Math.Abs(row[i]) * sizes[i] > largest.Size) largest = (i, Math.Abs(row[i]) * sizes[i]);
            return largest;
        }
    }
}
