using Flowsheet.Binding;
using Flowsheet.Solver;
using Flowsheet.Units;
using Flowsheet.Units.Equipment;
using Flowsheet.Units.Ports;
using Stream = Flowsheet.Units.Ports.Stream;

namespace Flowsheet.Assembly;

/// <summary>One end of an arrow in a chain: a unit with its port, or an inlet or outlet of a user's type.</summary>
internal sealed record ArrowEnd(Member Member, string? Port, SourcePosition At)
{
    public WrittenEnd AtUnit => new(Member.Unit!, Port, At);

    public override string ToString() => Port is null ? Member.Name : $"{Member.Name}.{Port}";
}

/// <summary>An inlet or outlet of a user's type. It is no unit: the arrows on both sides of it become one stream.</summary>
internal sealed class Gate(Member member, Scope scope)
{
    /// <summary>How many arrows lead to it.</summary>
    public int Entering { get; set; }

    /// <summary>Where the arrows from it lead.</summary>
    public List<ArrowEnd> Onward { get; } = [];

    /// <summary>Those that pass through it.</summary>
    public List<Stream> Streams { get; } = [];

    /// <summary>False if its arrows cannot be joined up, which is then reported.</summary>
    /// <param name="mayLackArrows">A chain that could not be read may have been meant to reach it.</param>
    public bool Check(bool mayLackArrows)
    {
        if (Entering > 1 && Onward.Count > 1)
            scope.Error(member.At, $"Several streams enter {member.Name} and several leave it.", "Put a mixer or a junction on one side.");
        else if (!mayLackArrows && (Entering == 0 || Onward.Count == 0))
            scope.Error(member.At, $"No stream {(Entering == 0 ? "enters" : "leaves")} {member.Name}.", "Add one under 'streams'.");
        else return true;
        return false;
    }

    /// <summary>Lets it be read like a port, as in train.out.flow.</summary>
    public void Expose(PlantContext context)
    {
        var noSettings = new YamlSetting(FileFormat.Name, member.Name, member.At, null, scope);
        Unit unit = member.Unit = new Unit(member.Name, new Mixer(), noSettings, context, member.At);
        List<FluidPort> ends = Streams.ConvertAll(stream => stream.To);
        unit.ExposeFlow("flow", ends);
        if (ends.Count == 0) unit.Refuse();
        else unit.Show("", Mixing.CarriedBy(ends));
    }
}
