using Flowsheet.Assembly;
using Flowsheet.Cli.Parsing;

namespace Flowsheet.Cli.Commands;

/// <summary>What <c>steady</c>, <c>linearize</c> and <c>verify</c> share.</summary>
internal static class Analyses
{
    /// <summary>Half an analysis is no result, so Ctrl-C leaves only the status.</summary>
    public static ExitCode Interruptibly(Invocation call, Plant plant, Func<CancellationToken, ExitCode> work)
    {
        try
        {
            return work(call.Terminal.Cancellation);
        }
        catch (OperationCanceledException)
        {
            call.WriteJson(plant, "interrupted", [], _ => { });
            return call.Finish(ExitCode.Interrupted, [], "Interrupted.");
        }
    }

    /// <summary>The plant compiled with these parameters or fields left open.</summary>
    public static PlantModel WithInputs(Plant plant, IReadOnlyList<string> names, Option option)
    {
        PlantModel model = names.Count == 0 ? plant.Model : plant.WithTunables(names);
        if (names.FirstOrDefault(name => model.TunableNamed(name) is null) is not { } wrong) return model;
        string fix = Suggestion.Nearest(wrong, model.Build.Top.Parameters.Keys) is { } near && near != wrong
            ? $"Did you mean '{near}'?"
            : "Name a parameter, or a UNIT.field that the file gives a constant value.";
        throw new UsageException($"{option.Name} cannot take '{wrong}': the file has no such constant", fix);
    }
}
