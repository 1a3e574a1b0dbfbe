using Flowsheet.Assembly;
using Flowsheet.Solver;
using Flowsheet.Solver.Compiling;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Running;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Network;

namespace Flowsheet.Graph;

/// <summary>Tells in plain words what the analysis made of a plant.</summary>
/// <param name="model">The plant.</param>
/// <param name="atStart">Its values at the start of a run.</param>
internal sealed class Explainer(PlantModel model, Workspace atStart)
{
    /// <summary>A search along copies and users gives up after this many, so that explaining a large plant stays linear.</summary>
    private const int FarthestSearch = 100;

    private readonly ReducedSystem reduced = model.System.Reduced;
    private readonly HashSet<Variable> flows = [.. model.Streams.Select(stream => stream.Variable)];

    /// <summary>The units whose content may grow and shrink, which those that hold a pressure at their ports or have a level do.</summary>
    private readonly HashSet<string> freeVessels =
        [.. model.Units
            .Where(unit => unit.Level is not null || unit.StreamEnds.Exists(end => end.HeldPressure is not null))
            .Select(unit => unit.Name)];

    public Explanation Explain() => new(
        States: reduced.States.ConvertAll(state => state.Name),
        Flows: model.Streams.ConvertAll(stream => (stream.ToString(), SetterOf(stream.Variable))),
        Reductions: [.. Reductions().Distinct()],
        Loops: [.. Loops().Distinct()],
        Pressures: [.. model.Network.VentingNotes.Distinct(), .. model.Network.Rings.SelectMany(ReferenceOf)],
        Recycles: PlantGraph.Recycles(model),
        Equations: Equations(),
        Warnings: model.Warnings);

    private static string Possessive(Origin origin) =>
        origin.Unit.Length == 0 ? Wording.Capital(origin.ToString()) : $"{origin.Unit}'s {origin.What}";

    private static string Members(Origin[] origins) =>
        Wording.List([.. origins.Select(origin => origin.Unit.Length > 0 ? origin.Unit : origin.ToString()).Distinct()]);

    private static string UnknownsOf(Loop loop)
    {
        string[] others = [.. loop.Tears.Skip(loop.Potentials).Select(tear => tear.Name).Distinct()];
        string pressures = loop.Potentials == 1 ? "1 pressure" : $"{loop.Potentials} pressures";
        return Wording.List(loop.IsNetwork ? [pressures, .. others] : others);
    }

    /// <summary>The nearest flow, free field or user's variable that is worked out from this variable.</summary>
    private static Variable? FirstOpenEnd(Variable first, ILookup<Variable, Variable> users)
    {
        List<Variable> reached = [first];
        for (int i = 0; i < reached.Count && i < FarthestSearch; i++)
        {
            if (reached[i].IsOpenEnd) return reached[i];
            reached.AddRange(users[reached[i]].Take(FarthestSearch).Except(reached).ToList());
        }

        return first.RateOf is { IsOpenEnd: true } ? first : null;
    }

    private IEnumerable<string> ReferenceOf(Ring ring)
    {
        if (ring.LowestPoint is { } lowest) yield return ring.Describe(atStart.Probe(model.System.Layout.Compile([lowest])).Read()[0]);
    }

    /// <summary>A flow that is integrated, as under der(flow) = 0, is set by what gives its rate.</summary>
    private Equation EquationBehind(Variable variable) => reduced.EquationFor(variable) ?? EquationBehind(variable.Rate!);

    private string SetterOf(Variable flow)
    {
        Equation equation = EquationBehind(flow);
        for (int i = 0; i < FarthestSearch && equation.Kind == EquationKind.Copy; i++)
        {
            if (reduced.InputsOf(flow).FirstOrDefault(input => input.Detail is null) is not { } copied) break;
            flow = copied;
            equation = EquationBehind(flow);
        }

        // A vessel's balance sets a flow only where something holds what the vessel has.
        if (equation.Subject != EquationSubject.Holdup) return equation.Origin.ToString();
        bool isFree = freeVessels.Contains(equation.Origin.Unit);
        return isFree ? $"{equation.Origin}, under a constraint" : $"the constant volume of {equation.Origin.Unit}";
    }

    private IEnumerable<string> Reductions()
    {
        List<Variable> variables = reduced.Model.Variables;
        ILookup<Variable, Variable> users = variables
            .SelectMany(user => reduced.InputsOf(user).Select(input => (Input: input, User: user)))
            .ToLookup(pair => pair.Input, pair => pair.User);
        Dictionary<Equation, Variable> gives = variables
            .Where(variable => reduced.EquationFor(variable) is not null)
            .ToDictionary(variable => reduced.EquationFor(variable)!);

        var differentiated = reduced.Model.Equations.Where(equation =>
            equation is { Derivative: not null, DerivativeOf: null, Kind: not EquationKind.Copy });
        foreach (var group in differentiated.GroupBy(equation => equation.Origin))
        {
            int times = 0;
            Equation highest = group.Last();
            for (; highest.Derivative is not null; times++) highest = highest.Derivative;

            string how = times switch { 1 => "once", 2 => "twice", _ => $"{times} times" };
            Variable? found = gives.TryGetValue(highest, out Variable? first) ? FirstOpenEnd(first, users) : null;
            string purpose = found is null ? "" : $" to find {(flows.Contains(found) ? found.Origin : found.Name)}";
            yield return $"{Possessive(group.Key)} was differentiated {how}{purpose}.";
        }
    }

    private IEnumerable<string> Loops()
    {
        foreach (CompiledLoop loop in model.System.Loops)
        {
            string how = loop.IsLinear ? "as a linear system" : "by iteration";
            yield return $"The equations of {Members(loop.Source.Origins)} are solved {how} for {UnknownsOf(loop.Source)}.";
        }

        HashSet<Origin[]> iterated = [.. reduced.Loops.Select(loop => loop.Origins)];
        foreach (Origin[] block in reduced.CoupledBlocks.Where(block => !iterated.Contains(block)))
            yield return $"The equations of {Members(block)} form a linear loop, solved in closed form.";
    }

    private IEnumerable<string> Equations()
    {
        var printer = new Printer(reduced.Graph, variable => reduced.Model.Variables[variable].Name);
        foreach (var (label, value) in LabelledFormulas())
        {
            List<string> lines;
            lock (reduced.Graph) lines = printer.Lines(label, reduced.Resolve(value));
            foreach (string line in lines) yield return line;
        }
    }

    private IEnumerable<(string Label, Expr Value)> LabelledFormulas()
    {
        foreach (Variable state in reduced.States) yield return ($"der({state.Name})", state.Rate!.Value);
        foreach (Loop loop in reduced.Loops)
            foreach (var (tear, residual) in loop.Tears.Zip(loop.Residuals)) yield return ($"for {tear.Name}: 0", residual);
        foreach (Equation invariant in reduced.Invariants) yield return ($"kept by {invariant.Origin}: 0", invariant.Residual);

        foreach (Mode mode in model.System.Switches.Modes)
        {
            bool isConstant;
            lock (reduced.Graph) isConstant = reduced.Graph[reduced.Resolve(mode.Guard)].Number is not null;
            string follows = mode.Kind == ModeKind.Whole ? "whole part" : "sign";
            if (!isConstant) yield return ($"{mode.Variable.Name} follows the {follows} of x", mode.Guard);
        }

        foreach (var (index, output) in model.Outputs.Index()) yield return ($"output {output.Name}", reduced.Model.Outputs[index].Value);
    }
}
