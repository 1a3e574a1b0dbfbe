using Flowsheet.Binding;
using Flowsheet.Units;

namespace Flowsheet.Assembly;

/// <summary>The top-level keys of a flowsheet.</summary>
internal static class FileFormat
{
    public const int Version = 1;

    public static readonly Field Format = new("format", FieldKind.Text, "The version of the file format.") { Default = "1" };
    public static readonly Field Name = new("name", FieldKind.Text, "The plant's name.");
    public static readonly Field Description = new("description", FieldKind.Text, "What it is.");

    public static readonly Field CheckDimensions =
        new("check_dimensions", FieldKind.Flag, "If false, dimensions are not checked and bare numbers are SI.") { Default = "true" };

    public static readonly Field Gravity =
        new("gravity", "m/s^2", "The acceleration of gravity.") { Default = "9.80665 m/s^2", Range = FieldRange.Positive };

    public static readonly Field Parameters =
        Field.Map("parameters", "Named constants, which may use each other.", new Field("", FieldKind.Number, ""));

    public static readonly Field Types = Field.Map("types", "Unit types of your own.", new Field("", FieldKind.Free, ""));

    public static readonly Field Units =
        Field.Map("units", "Each unit, with its 'type' and that type's fields.", new Field("", FieldKind.Free, ""));

    public static readonly Field Streams = Field.List("streams", "Chains such as 'a -> b.port -> c'.");

    public static readonly Field Constraints =
        Field.List("constraints", "Assumptions, as equations. Each needs a flow or a field left open.");

    public static readonly Field Sweep = SweepFields.Section;
    public static readonly Field Fit = FitFields.Section;

    public static Field Flowsheet { get; } = Field.Group(
        "", "A plant.",
        Format, Name, Description, CheckDimensions, Gravity, Parameters, TableColumns.Section,
        MatterReader.Components, MatterReader.FluidSection, ReactionReader.Section,
        Types, Units, Streams, Constraints, EventReader.Section,
        SimulationSpec.Section, OutputReader.Section, Sweep, Fit);
}
