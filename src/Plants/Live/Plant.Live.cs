using Flowsheet.Assembly;
using Flowsheet.Live;
using Flowsheet.Reading;

namespace Flowsheet;

public sealed partial class Plant
{
    /// <summary>
    /// Begins a run that the caller steps. Each has its own compiled copy of the plant, and belongs to one thread.
    /// </summary>
    /// <exception cref="FlowsheetException">An input cannot be set, the state does not fit, or there is no consistent start.</exception>
    /// <exception cref="LiveRunException">The equations have no solution at the start.</exception>
    public LiveRun Start(LiveOptions? options = null)
    {
        var faults = new Diagnostics();
        faults.AddSource(Source.Path, Source.Text);
        List<InputSpec> inputs = InputSpec.ReadAll(options?.Inputs, Source.Tree, faults);
        List<string> slots = inputs.ConvertAll(input => input.Slot);
        var model = PlantModel.From(InputSpec.AddTo(Source.Tree, inputs), faults, Source.Types, slots);
        return new LiveRun(model, inputs, Model.Warnings, options?.StartFrom);
    }
}
