using Flowsheet.Assembly;
using Flowsheet.Binding;
using Flowsheet.Solver.Modeling;
using Flowsheet.Studies.Fits;
using Flowsheet.Studies.Sweeps;

namespace Flowsheet;

public sealed partial class Plant
{
    /// <summary>Changes with anything that could change a result, but not with comments, layout or the place of the files.</summary>
    internal string Fingerprint => Studies.Sweeps.Fingerprint.Of(tree);

    /// <summary>The same plant with slots, and with more equations added before it is reduced.</summary>
    internal PlantModel WithTunables(IEnumerable<string> names, Action<EquationSystem> extend) => new(tree, diagnostics, addedTypes, names, extend: extend);

    /// <exception cref="FlowsheetException">The <c>sweep</c> or <c>fit</c> section is wrong.</exception>
    internal void CheckStudies()
    {
        FlowsheetException? faults = null;
        void Check(YamlSetting section, Func<object> read)
        {
            try
            {
                if (section.IsGiven) read();
            }
            catch (FlowsheetException found)
            {
                // The later one lists the earlier one's errors too.
                faults = found;
            }
        }

        Check(Model.File[SweepPlan.Section], () => new SweepPlan(this));
        Check(Model.File[FitPlan.Section], () => new FitPlan(this));
        if (faults is not null) throw faults;
    }
}
