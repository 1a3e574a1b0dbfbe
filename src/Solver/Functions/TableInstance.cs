using System.Runtime.CompilerServices;

namespace Flowsheet.Solver.Functions;

/// <summary>
/// Finds a run the table for its arguments. Those it starts with are nearly always parameters, so that table is shared with later
/// runs; once they change, the run refills one of its own.
/// </summary>
internal abstract class TableInstance(Integrand integrand)
{
    private IntegralTable? current, own;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected IntegralTable TableFor(ReadOnlySpan<double> arguments) =>
        current is { } table && table.IsFor(arguments) ? table : Change(arguments);

    private IntegralTable Change(ReadOnlySpan<double> arguments)
    {
        if (current is null) return current = integrand.TableFor(arguments, share: true);
        own?.Reset(arguments);
        return current = own ??= new IntegralTable(integrand, arguments, reusable: true);
    }
}
