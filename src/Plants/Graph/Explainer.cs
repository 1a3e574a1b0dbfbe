using Flowsheet.Assembly;
using Flowsheet.Solver;
using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Structure;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Vessels;

namespace Flowsheet.Graph;

/// <summary>Tells in plain words what the analysis made of a plant.</summary>
internal sealed class Explainer(PlantModel model)
{
    private const int FarthestSearch = 100;

    private readonly ReducedSystem reduced = model.System.Reduced;
    private readonly HashSet<Variable> flows = [.. model.Streams.Select(stream => stream.Variable)];
    private readonly HashSet<string> tanks = [.. model.Units.Where(unit => unit.Type is Tank or Drum).Select(unit => unit.Name)];

    public Explanation Explain() => new(
        reduced.States.ConvertAll(state => state.Name),
        model.Streams.ConvertAll(stream => (stream.ToString(), SetterOf(stream.Variable))),
        [.. Reductions().Distinct()],
        [.. Loops().Distinct()],
        [],
        PlantGraph.Recycles(model),
        Equations(),
        model.Warnings);

    private static string Possessive(Origin origin) => origin.Unit.Length == 0 ? Wording.Capital(origin.ToString()) : $"{origin.Unit}'s {origin.What}";

    /// <summary>A flow that is integrated, as under der(flow) = 0, is set by what gives its rate.</summary>
    private Equation EquationBehind(Variable variable) => reduced.EquationFor(variable) ?? EquationBehind(variable.Rate!);

    private string SetterOf(Variable flow)
    {
        Equation equation = EquationBehind(flow);
        for (int i = 0; i < FarthestSearch && equation.Kind == EquationKind.Copy; i++)
            if (reduced.InputsOf(flow).FirstOrDefault(input => input.Detail is null) is { } source) equation = EquationBehind(flow = source);
        if (equation.Origin.What is not ("volume balance" or "mass balance")) return equation.Origin.ToString();
        return tanks.Contains(equation.Origin.Unit) ? $"{equation.Origin}, under a constraint" : $"the constant volume of {equation.Origin.Unit}";
    }

    private IEnumerable<string> Reductions()
    {
        ILookup<Variable, Variable> users = reduced.Model.Variables
            .SelectMany(variable => reduced.InputsOf(variable).Select(input => (input, variable)))
            .ToLookup(pair => pair.input, pair => pair.variable);
        Dictionary<Equation, Variable> gives = reduced.Model.Variables
            .Where(variable => reduced.EquationFor(variable) is not null)
            .ToDictionary(variable => reduced.EquationFor(variable)!);
        var differentiated = reduced.Model.Equations.Where(equation => equation is { Derivative: not null, DerivativeOf: null, Kind: not EquationKind.Copy });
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

    private IEnumerable<string> Loops()
    {
        HashSet<Origin[]> iterated = [.. reduced.Loops.Select(loop => loop.Origins)];
        static string Members(Origin[] origins) =>
            Wording.List([.. origins.Select(origin => origin.Unit.Length > 0 ? origin.Unit : origin.ToString()).Distinct()]);
        foreach (var loop in model.System.Loops)
        {
            string unknowns = loop.Source.IsNetwork
                ? $"{loop.Size} head{(loop.Size == 1 ? "" : "s")}"
                : Wording.List([.. loop.Source.Tears.Select(tear => tear.Name).Distinct()]);
            string how = loop.IsLinear ? "as a linear system" : "by iteration";
            yield return $"The equations of {Members(loop.Source.Origins)} are solved {how} for {unknowns}.";
        }

        foreach (Origin[] block in reduced.CoupledBlocks.Where(block => !iterated.Contains(block)))
            yield return $"The equations of {Members(block)} form a linear loop, solved in closed form.";
    }

    private IEnumerable<string> Equations()
    {
        var printer = new Printer(reduced.Graph, variable => reduced.Model.Variables[variable].Name);
        List<(string Label, Expr Value)> lines = [.. reduced.States.Select(state => ($"der({state.Name})", state.Rate!.Value))];
        lines.AddRange(reduced.Loops.SelectMany(loop => loop.Residuals.Select((residual, i) => ($"for {loop.Tears[i].Name}: 0", residual))));
        lines.AddRange(reduced.Invariants.Select(invariant => ($"kept by {invariant.Origin}: 0", invariant.Residual)));
        foreach (Mode mode in model.System.Switches.Modes)
        {
            string follows = mode.Kind == ModeKind.Whole ? "whole part" : "sign";
            lock (reduced.Graph)
                if (reduced.Graph[reduced.Resolve(mode.Guard)].Number is null) lines.Add(($"{mode.Variable.Name} follows the {follows} of x", mode.Guard));
        }

        lines.AddRange(model.Outputs.Select((output, i) => ($"output {output.Name}", reduced.Model.Outputs[i].Value)));
        foreach (var (label, value) in lines)
        {
            List<string> written;
            lock (reduced.Graph) written = printer.Lines(label, reduced.Resolve(value));
            foreach (string line in written) yield return line;
        }
    }
}
