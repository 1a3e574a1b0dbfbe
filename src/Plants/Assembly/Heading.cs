using Flowsheet.Binding;
using Flowsheet.Solver.Modeling;

namespace Flowsheet.Assembly;

/// <summary>Reads what comes before the plant itself: labels, the version of the format, and parameters.</summary>
internal static class Heading
{
    public static void Read(YamlSetting file)
    {
        Build build = file.Scope.Build;
        CheckLabels(file);
        build.ChecksDimensions = file[FileFormat.CheckDimensions].Flag();
        foreach (YamlSetting written in file[FileFormat.Parameters].Entries)
        {
            if (!IsParameterName(written, isTaken: false)) continue;
            build.Top.Parameters[written.Key] = new Parameter(written.Key, written, () => ReadParameter(written));
        }
    }

    /// <summary>Of a flowsheet, or of a type. Nothing more can be said about a file of another format.</summary>
    public static void CheckLabels(YamlSetting body)
    {
        body.AcceptLabel(FileFormat.Name);
        body.AcceptLabel(FileFormat.Description);
        string version = body[FileFormat.Format].Text();
        if (version == $"{FileFormat.Version}" || version == $"{FileFormat.Version}.0") return;
        body[FileFormat.Format].Error($"This version of Flowsheet reads format {FileFormat.Version} only.",
            "A later format needs a later version of Flowsheet.");
        body.Scope.Build.Diagnostics.ThrowIfErrors();
    }

    public static bool IsParameterName(YamlSetting parameter, bool isTaken)
    {
        if (!isTaken && Array.IndexOf(Binder.BuiltInNames, parameter.Name()) < 0) return true;
        parameter.KeyError(
            $"'{parameter.Key}' has a meaning of its own, so it cannot be a parameter.",
            "Remove it, or choose another name.");
        return false;
    }

    private static Typed ReadParameter(YamlSetting written)
    {
        Build build = written.Scope.Build;
        int errorsBefore = build.Diagnostics.ErrorCount;
        Typed value = written.Typed;
        // One that follows from a parameter that an event sets changes with it.
        if (!build.FollowsEvent(value.Value)) value = value with { Value = written.Value() };
        if (build.Diagnostics.ErrorCount > errorsBefore) value = Typed.Faulty;
        return build.Settables.ContainsKey(written.Key) ? HeldForEvents(written, value) : value;
    }

    /// <summary>A parameter that an event sets is a discrete variable, which starts at the value written.</summary>
    private static Typed HeldForEvents(YamlSetting written, Typed value)
    {
        Build build = written.Scope.Build;
        if (!build.Model.IsFixed(value.Value))
        {
            written.Error($"An event sets '{written.Key}', so it cannot follow from another parameter that one sets.",
                "Give it a value of its own.");
        }

        Variable held = build.Model.Add(Role.Discrete, new Origin("", written.Key, written.At));
        held.Start = value.Value;
        held.Nominal = value.Value;
        build.Settables[written.Key] = new Settable(held, null, other => other.Value(() => value.Dimension));
        return value with { Value = held.Value };
    }
}
