using Flowsheet.Assembly;
using Flowsheet.Running;
using Flowsheet.Studies.Fits;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet.Studies;

/// <summary>Reads a file's studies without running them.</summary>
internal static class StudyCheck
{
    /// <summary>Those of the plant and of its studies.</summary>
    /// <exception cref="FlowsheetException">
    /// The <c>sweep</c> or the <c>fit</c> is wrong. It lists the faults of both.
    /// </exception>
    public static List<string> Warnings(PlantSource source, PlantModel model)
    {
        List<string> warnings = [.. model.Warnings];
        List<FlowsheetException> faults = [];
        void Read(Func<PlantModel> plan)
        {
            try
            {
                warnings.AddRange([.. plan().Warnings.Except(warnings)]);
            }
            catch (FlowsheetException fault)
            {
                faults.Add(fault);
            }
        }

        if (source.Section(SweepFields.Section).IsGiven) Read(() => new SweepPlan(source, model).Model);
        if (source.Section(FitFields.Section).IsGiven) Read(() => new FitPlan(source, model).Model);
        if (faults is [var only]) throw only;
        if (faults.Count > 0) throw new FlowsheetException([.. faults.SelectMany(fault => fault.Errors)]);
        return warnings;
    }
}
