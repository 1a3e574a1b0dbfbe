using Flowsheet.Solver.Modeling;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Network;

/// <summary>
/// Columns that meet where only they, and set flows, can give or take. Their flows must add up at every instant, and the
/// pressure there is whatever makes them.
/// </summary>
/// <remarks>
/// Such a pressure is the rate of change of the set flows times an inertance. Found from the columns' states it would be
/// their error over the tiny lead of <see cref="Column"/>. So the set flows are shared among the columns beforehand, as an
/// impulse would share them, and each state is only what its column carries beside that.
/// </remarks>
internal sealed class ColumnGroups(PlantContext context, Topology topology)
{
    /// <summary>
    /// The lead in s per metre of length: 1e-5 of the time that sound takes. A rigid column is only right for far
    /// slower changes.
    /// </summary>
    private const double LeadPerLength = 1e-8;

    private readonly Dictionary<PressureNode, Meeting> meetingAt = [];

    public void Write()
    {
        if (topology.Columns.Count == 0) return;
        List<Meeting> meetings = FindMeetings();
        if (meetings.Exists(meeting => meeting.SetInflow.Number != 0)) ShareSetFlows(meetings);
        else foreach (Column column in topology.Columns) column.Imposed.Define(0);

        GiveLeads();
        foreach (Column column in topology.Columns) GiveStart(column);
        foreach (Meeting meeting in meetings)
        {
            Expr netState = Sum(meeting.Columns, pair => pair.Inward * pair.Column.State!.Value);
            Origin origin = meeting.Columns[0].Column.Unit.About($"flow balance at {meeting.Name}");
            context.Model.StartConditions.Add(new Equation(netState, origin));

            // Any error in that sum dies away within the lead.
            context.Model.StiffWhile.Add(1);
        }
    }

    private static IEnumerable<FluidPort> InstantEnds(PressureNode node) => node.LawEnds.Where(end => end.Link!.Inertia is null);

    private List<Meeting> FindMeetings()
    {
        static bool IsUnknown(PressureNode node) => node.Source == PressureSource.Balance;
        bool CanGiveWay(PressureNode node) =>
            InstantEnds(node).Any(end => !IsUnknown(topology.Beyond(end)))
            || node.Passages.Exists(passage => passage.Taps.Count > 0 || passage.Demand is { ShareMet: not null });

        List<Meeting> meetings = [];
        IEnumerable<PressureNode> Neighbours(PressureNode node) => InstantEnds(node).Select(topology.Beyond).Where(IsUnknown);
        foreach (List<PressureNode> nodes in Flood.Groups(topology.Nodes.Where(IsUnknown), Neighbours))
        {
            if (nodes.Exists(CanGiveWay)) continue;
            var meeting = new Meeting(nodes[0].Name, Sum(nodes, SetInflow));
            foreach (PressureNode node in nodes) meetingAt[node] = meeting;
            meetings.Add(meeting);
        }

        foreach (Column column in topology.Columns)
        {
            MeetingAt(column.Start)?.Columns.Add((column, -1));
            MeetingAt(column.End)?.Columns.Add((column, 1));
        }

        return meetings.FindAll(meeting => meeting.Columns.Count > 0);
    }

    /// <summary>
    /// With one lead, flows that add up have rates that add up too, so the pressure where they meet is right from the
    /// first instant.
    /// </summary>
    private void GiveLeads()
    {
        HashSet<Meeting> entered = [];
        IEnumerable<Column> Beyond(FluidPort end) =>
            MeetingAt(end) is { } meeting && entered.Add(meeting) ? meeting.Columns.Select(pair => pair.Column) : [];

        foreach (List<Column> group in Flood.Groups(topology.Columns, column => Beyond(column.Start).Concat(Beyond(column.End))))
        {
            Expr lead = LeadPerLength * Sum(group, column => column.Length) / group.Count;
            foreach (Column column in group) column.Lead.Define(lead);
        }
    }

    private Meeting? MeetingAt(FluidPort end) => meetingAt.GetValueOrDefault(topology.NodeAt(end));

    private Expr SetInflow(PressureNode node)
    {
        Expr sum = 0;
        foreach (FluidPort end in node.Ends.Where(end => end.Link is not { IsSet: false }))
        {
            WarnOfJumps(end.Unit, end.Link?.Flow ?? end.SetFlow ?? 0);
            sum += end.Link is { } pump ? end.IsInlet ? -pump.Flow : pump.Flow : end.Stream.Flow;
        }

        foreach (Passage passage in node.Passages)
        {
            if (passage.Demand is not { } demand) continue;
            WarnOfJumps(passage.Unit, demand.Asked);
            sum -= demand.Asked;
        }

        return sum;
    }

    private void WarnOfJumps(Unit setter, Expr flow)
    {
        if (!context.Model.MayJump(flow)) return;
        setter.Settings.Warning($"The flow of {setter.Name} can jump, and a pipe with inertia must follow it. "
            + "The water hammer of such a jump is not modelled, so the pressures leave it out. Let the flow ramp, or put a tank between.");
    }

    /// <summary>
    /// An impulse p dt at a meeting changes each column's flow by p dt / inertance. The impulses are such that the
    /// flows add up.
    /// </summary>
    private void ShareSetFlows(List<Meeting> meetings)
    {
        Dictionary<Meeting, Expr> impulses = [];
        Expr InertanceOf(Column column) => context.Model.SizeOf(column.Inertance);
        foreach (Meeting meeting in meetings)
        {
            Column first = meeting.Columns[0].Column;
            Expr nominalImpulse = InertanceOf(first) * first.Start.Stream.NominalFlow.Value;
            impulses[meeting] = first.Unit.Unknown($"impulse at {meeting.Name}", nominalImpulse).Value;
        }

        Expr ImpulseAt(FluidPort end) => MeetingAt(end) is { } meeting ? impulses[meeting] : 0;
        foreach (Column column in topology.Columns)
        {
            Expr netImpulse = ImpulseAt(column.Start) - ImpulseAt(column.End);
            column.Imposed.Define(netImpulse / InertanceOf(column));
        }

        foreach (Meeting meeting in meetings)
        {
            Expr inflow = meeting.SetInflow + Sum(meeting.Columns, pair => pair.Inward * pair.Column.Imposed.Value);
            Equation balance = meeting.Columns[0].Column.Unit.Balance(inflow, 0, $"flow balance at {meeting.Name}");
            balance.Gives = context.Model.VariableOf(impulses[meeting]);
        }
    }

    /// <summary>With no flow given it is at rest, but for what the flows that it must add up with make it carry.</summary>
    private void GiveStart(Column column)
    {
        Variable state = column.State!;
        state.Detail!.StartIsDefault = column.GivenFlow is null;
        if (column.GivenFlow is { } given)
            state.Start = context.Model.AtStart(given - column.Imposed.Value, 0, column.Unit.About("initial flow"));
    }

    /// <summary>Nodes that instant flow laws join to each other but to no known pressure.</summary>
    private sealed class Meeting(string name, Expr setInflow)
    {
        public string Name => name;

        public Expr SetInflow => setInflow;

        /// <summary>Each with 1 if it ends here, and -1 if it starts here.</summary>
        public List<(Column Column, int Inward)> Columns { get; } = [];
    }
}
