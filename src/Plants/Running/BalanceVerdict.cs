using Flowsheet.Assembly;
using Flowsheet.Balance;
using Flowsheet.Solver.Running;
using static System.FormattableString;

namespace Flowsheet.Running;

/// <summary>Holds a run's balance to limits that follow its tolerance, and says what is wrong with it.</summary>
internal sealed class BalanceVerdict
{
    /// <summary>Round-off over a long run can reach this, however tight the tolerance.</summary>
    private const double MinLimit = 1e-10;

    /// <summary>
    /// The tolerance bounds one step. An error that adds up over the run is allowed this many times as much.
    /// </summary>
    private const double AccumulatedErrorFactor = 100;

    private readonly BalanceSheet books;
    private readonly RunSettings settings;

    public BalanceVerdict(PlantModel model, RunSettings settings, BalanceSheet books)
    {
        this.books = books;
        this.settings = settings;

        // A linear method conserves linear sums exactly. Anything else closes only as well as it is integrated.
        bool closesExactly = !model.System.HasCurvedConstraint && !model.Accounts.IsInexact;
        double stepError = Math.Max(settings.RelativeTolerance, MinLimit);
        double accumulatedError = Math.Max(AccumulatedErrorFactor * settings.RelativeTolerance, MinLimit);
        Report = books.Report(closureLimit: closesExactly ? stepError : accumulatedError, auditLimit: accumulatedError);
    }

    public BalanceReport Report { get; }

    /// <summary>False also if the closure is not a number.</summary>
    public bool Closes => Report.Closure <= Report.ClosureLimit;

    /// <summary>Where the balance is worst, and by how much.</summary>
    public string DescribeLeak()
    {
        var (closure, unit, line) = books.Closure;
        string whose = unit is null ? "The plant's" : $"{unit.Origin.At}: In {unit.Name}, the";
        string fate = line.Error > 0 ? "went missing" : "came from nowhere";
        string advice = unit?.Type.IsUsersOwn == true ? " Check its equations against its 'holds'." : "";
        return $"{whose} balance of {line.Quantity} does not close: "
            + Invariant($"{Math.Abs(line.Error):g4} {line.Unit} {fate}, {closure:g2} of the turnover.{advice}");
    }

    /// <summary>Null if the audit bears the totals out.</summary>
    public string? AuditWarning()
    {
        if (Report.Audit > Report.AuditLimit)
        {
            string place = books.Audit.Unit?.Name ?? "the plant";
            string advice = settings.Step is null ? "Tighten 'rtol', or run 'verify'." : "Take a smaller step.";
            return Invariant($"The audit finds an integration error of {Report.Audit:g2} of the turnover ")
                + $"of {books.Audit.Line.Quantity} in {place}. {advice}";
        }

        BalanceLine line = books.LeastCertain;
        if (line.Discrepancy > Report.AuditLimit)
        {
            return $"The plant's totals of {line.Quantity} balance, "
                + Invariant($"but the audit finds them uncertain by {line.Discrepancy:g2} of the turnover. Tighten 'rtol'.");
        }

        return null;
    }
}
