using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>
/// A link's field may ask which way that link flows, as a loss that differs by direction does. The flow is zero at the
/// change whatever the field is, so the test needs no event. As an event it would stop the run at every wobble of levels that have met.
/// </summary>
internal static class DirectionTests
{
    private static readonly string[] Signed = ["flow", "head_loss", "pressure_drop"];

    /// <summary>Makes each such test in the link's fields follow the sign of <paramref name="forward"/>, with no event.</summary>
    public static void TakeFrom(Link link, Expr forward)
    {
        if (!link.Unit.IsRead) return;
        EquationSystem model = link.Unit.Model;
        Substitution? direct = null;
        foreach (Variable field in model.Variables[link.FieldVariables])
        {
            if (field is not { Role: Role.Alias, Definition: { Graph: not null } written }) continue;
            field.Definition = (direct ??= WithoutEvents(link, forward)).Apply(written);
        }
    }

    private static Substitution WithoutEvents(Link link, Expr forward)
    {
        var direct = new Substitution(link.Unit.Model.Graph);
        Expr isForward = Less(0, forward);
        Expr isBackward = Less(forward, 0);
        foreach (Expr signed in Signed.Select(name => link.Unit.Find(name)!.Value))
        {
            direct.Put(Above(signed, 0), isForward);
            direct.Put(Above(0, signed), isBackward);
            direct.Put(AtLeast(signed, 0), Not(isBackward));
            direct.Put(AtLeast(0, signed), Not(isForward));
        }

        return direct;
    }
}
