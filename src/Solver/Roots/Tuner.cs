using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Symbolic;

namespace Flowsheet.Solver.Roots;

/// <summary>
/// Changes a parameter in place, and with it the held values that began as formulas in it: signals, and what events may
/// set.
/// </summary>
internal sealed class Tuner
{
    /// <summary>The relative change for a central difference: about the cube root of round-off.</summary>
    private const double Perturbation = 1e-5;

    private readonly Workspace workspace;
    private readonly SignalClock signals;
    private readonly List<Variable> started;
    private readonly Probe starts;
    private readonly bool movesSignals;

    public Tuner(Workspace workspace, SignalClock signals, Variable parameter)
    {
        this.workspace = workspace;
        this.signals = signals;
        Parameter = parameter;
        CompiledSystem system = workspace.System;
        lock (system.Reduced.Graph)
        {
            bool Uses(IReadOnlyList<Expr> formulas) =>
                system.Layout.InputsOf(system.Reduced.Resolve(formulas)).Contains(parameter.Number);

            started = system.Start.Held.FindAll(held =>
                held.Role == Role.Discrete && held.Start.Number is null && Uses([held.Start]));
            List<Signal> moved = system.Model.Signals.FindAll(signal => Uses([.. signal.Times, .. signal.Values]));
            var ofSignals = moved.SelectMany(signal => new[] { signal.Level, signal.Slope, signal.Since });
            Followers = [.. started, .. ofSignals.OfType<Variable>()];
            movesSignals = moved.Count > 0;
            MovesStart = Uses(system.States.ConvertAll(state => state.Start));
        }

        starts = workspace.Probe(system.Layout.Compile(started.ConvertAll(held => held.Start)));
    }

    public Variable Parameter { get; }

    /// <summary>The held values that may change with it.</summary>
    public List<Variable> Followers { get; }

    /// <summary>Whether an initial value depends on it.</summary>
    public bool MovesStart { get; }

    public void Set(double value)
    {
        if (workspace[Parameter] == value) return;
        double[] before = starts.Read().ToArray();
        workspace[Parameter] = value;
        ReadOnlySpan<double> after = starts.Read();
        // One that an event has set no longer follows.
        for (int i = 0; i < before.Length; i++)
            if (workspace[started[i]] == before[i]) workspace[started[i]] = after[i];
        if (movesSignals) signals.Reset();
    }

    /// <summary>
    /// The derivative of each follower by the parameter, as a central difference: most are the parameter itself.
    /// </summary>
    public double[] FollowerDerivatives()
    {
        double value = workspace[Parameter];
        double nudge = Perturbation * (value == 0 ? 1 : Math.Abs(value));
        double[] At(double setting)
        {
            Set(setting);
            return [.. Followers.ConvertAll(follower => workspace[follower])];
        }

        double[] above = At(value + nudge);
        double[] below = At(value - nudge);
        Set(value);
        return Arrays.Of(above.Length, i => (above[i] - below[i]) / (value + nudge - (value - nudge)));
    }
}
