using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Roots;
using Flowsheet.Solver.Running;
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
    private readonly Probe slopes;
    private readonly Probe settings;
    private readonly double[] sizes;
    private readonly double[] readingSizes;
    private readonly int constraints;
    private readonly int outputs;

    public Linearizer(Workspace workspace, IReadOnlyList<Tuner> inputs, bool withOutputs)
    {
        (this.workspace, this.inputs) = (workspace, inputs);
        CompiledSystem system = workspace.System;
        var (reduced, graph) = (system.Reduced, system.Reduced.Graph);
        states = system.States.FindAll(state => state.Detail is not { IsTotal: true });
        moved = [.. inputs.Select(input => input.Parameter), .. inputs.SelectMany(input => input.Followers).Distinct()];
        lock (graph)
        {
            var ties = RateProblem.Constraints(reduced);
            int[] readings = reduced.Resolve([.. states.ConvertAll(state => state.Detail?.Reading?.Value ?? state.Value), .. states.ConvertAll(state => state.Value)]);
            int[] results = withOutputs ? reduced.Resolve(system.Model.Outputs.ConvertAll(output => output.Value)) : [];
            var rate = new Tangent(graph, leaf => system.Layout.SlotOf(graph.LeafOf(leaf)) is var slot && slot < system.States.Count ? system.RateNodes[slot]
                : slot == system.States.Count ? ExprGraph.One : ExprGraph.Zero);
            (constraints, outputs) = (ties.Count, results.Length);
            jacobian = new CompiledJacobian(system, [], [.. ties.ConvertAll(tie => tie.Residual), .. readings, .. Array.ConvertAll(readings, rate.Of), .. results], states, moved);
            settings = workspace.Probe(system.Layout.Compile([.. ties.ConvertAll(tie => tie.While), .. reduced.Resolve(system.Model.DelayLags.ConvertAll(lag => lag.Time))]));
            readingSizes = Array.ConvertAll(readings, reduced.SizeOrOne);
            sizes = readingSizes[states.Count..];
        }

        slopes = workspace.Probe(jacobian.Entries);
    }

    /// <summary>The last point had an infinite slope, which was taken as none, or a loop with no slopes.</summary>
    public bool WasSingular { get; private set; }

    public LinearModel Read()
    {
        int n = states.Count, m = inputs.Count;
        double[][] following = [.. inputs.Select(input => input.Slopes())];
        double[] entries = slopes.Read().ToArray(), held = settings.Read().ToArray();
        WasSingular = !Array.TrueForAll(entries, double.IsFinite);
        jacobian.Condition(entries);
        var dense = new DenseSlopes(jacobian.Pattern, entries, 0, moved.Count);
        WasSingular |= dense.IsSingular;

        // A row is laid out as: by the amounts, by the inputs, by the readings chosen.
        double[] Row(int index)
        {
            double[] found = dense.Row(index), row = new double[2 * n + m];
            found.AsSpan(0, n + m).CopyTo(row);
            for (int k = 0; k < m; k++)
                for (int i = 0; i < following[k].Length; i++) row[n + k] += following[k][i] * found[n + moved.IndexOf(inputs[k].Followers[i])];
            return row;
        }

        // Constraints go first, so a reading that they fix is found to be dependent. An amount serves only where the readings are too few.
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

        List<double[]> rows = [];
        for (int i = 0; i < outputs + chosen.Count; i++)
            rows.Add(basis.Reduce(Row(constraints + (i < outputs ? 4 * n + i : 2 * n + chosen[i - outputs])))[n..(n + m + chosen.Count)]);
        return Idealised(new LinearModel(chosen.ConvertAll(Described), m, rows), chosen, held[constraints..]);
    }

    private LinearState Described(int index)
    {
        Variable state = states[index % states.Count];
        string name = index < states.Count && state.Detail?.Reading is { } reading ? $"{state.Origin.Unit}.{reading.Name}" : state.Name;
        return new LinearState(name, state.Origin.Unit, readingSizes[index]);
    }

    /// <summary>Takes out what only serves the solver: the film in an empty vessel, which passes on what arrives, and the lag in place of a dead time.</summary>
    private LinearModel Idealised(LinearModel linear, List<int> chosen, double[] deadTimes)
    {
        EquationSystem model = workspace.System.Model;
        HashSet<string> empty = [.. model.Modes.Where(mode => mode.Variable.Origin.What is "wet" or "charged" && workspace[mode.Variable] == 0).Select(mode => mode.Variable.Origin.Unit)];
        LinearState[] described = [.. linear.States];
        for (int i = 0; i < described.Length; i++)
        {
            Variable state = states[chosen[i] % states.Count];
            if (model.DelayLags.FindIndex(lag => lag.Output == state) is >= 0 and var delay) linear.TakeAsDeadTime(described[i], deadTimes[delay]);
            else if (empty.Contains(state.Origin.Unit) && state.Detail?.ErrorScale is not null) linear.TakeAsInstant(described[i]);
        }

        return linear;
    }

    /// <summary>Gauss-Jordan elimination of the first columns, a row at a time. It skips zeros, and most entries are.</summary>
    private sealed class Basis(double[] sizes)
    {
        private readonly List<(int Pivot, double[] Row)> rows = [];

        public int Count => rows.Count;

        public double[] Reduce(double[] row)
        {
            foreach (var (pivot, known) in rows) DenseSlopes.Add(row, -row[pivot], known);
            return row;
        }

        /// <summary>False if it depends on those before it.</summary>
        public bool TryAdd(double[] row)
        {
            double before = Largest(row).Size;
            var (pivot, size) = Largest(Reduce(row));
            if (!(size > 1e-10 * before)) return false;
            double scale = row[pivot];
            for (int i = 0; i < row.Length; i++) row[i] /= scale;
            foreach (var (_, known) in rows) DenseSlopes.Add(known, -known[pivot], row);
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
