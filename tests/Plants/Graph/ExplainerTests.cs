using Flowsheet.Tests.Cli;
using static Flowsheet.Tests.Plants.Binding.WrongFile;

namespace Flowsheet.Tests.Plants.Graph;

[TestClass]
public class ExplainerTests
{
    private const string Recycle = "components: [A]|units:|  feed: {type: source, flow: 1 L/s, concentration: {A: free}}|  m: {type: mixer}|"
        + "  R: {type: cstr, volume: 1 L}|  S: {type: splitter, outlets: {a: 30 %, b: rest}}|  TANK|  T2: {type: tank, area: 1 m^2}|  HOLE|  DRAIN|"
        + "streams: [feed -> m -> R -> S, S.a -> m, S.b -> T1 -> T2 -> o -> drain]|constraints: [T1.level = T2.level, R.concentration.A = 1 M]";

    private static CommandLine Check(string file, params string[] options)
    {
        using var folder = new Workspace();
        return CommandLine.Run(["check", folder.Write(Expanded(file)), .. options]);
    }

    [TestMethod]
    [DataRow("feed -> m +the set flow of feed")]
    [DataRow("R -> S +the constant volume of R")]
    [DataRow("o -> drain +the flow law of o")]
    [DataRow("R's constant volume was differentiated once to find the flow from R to S")]
    [DataRow("'T1.level = T2.level' was differentiated once to find the flow from T1 to T2")]
    [DataRow("'R.concentration.A = 1 M' was differentiated once to find feed.concentration.A")]
    [DataRow(@"Recycles\s+m, R, S")]
    public void CheckExplainsInTheUsersNames(string pattern) => Assert.MatchesRegex(pattern, Check(Recycle).Exits(0).Out);

    [TestMethod]
    public void CheckCountsHowOftenAnEquationIsDifferentiated() => Assert.Contains("differentiated twice to find m.f", Check(
        "check_dimensions: false|units: {m: {type: equations, variables: {x: 0, v: 1, f: 0}, equations: [der(x) = v, der(v) = f, x = sin(t)]}}").Exits(0).Out);

    [TestMethod]
    public void AFlowThatIsIntegratedIsSetByWhatGivesItsRate() => Assert.MatchesRegex(@"T1 -> drain +the constraint 'der\(drain.flow\) = 0'", Check(
        "units: {TANK, DRAIN}|streams: [T1 -> drain]|constraints: [der(drain.flow) = 0]").Exits(0).Out);

    [TestMethod]
    public void CheckFindsAContradictionAtTheStart() => Assert.Contains("contradicts", Check(
        "units: {FEED, TANK, DRAIN}|streams: [feed -> T1 -> drain]|constraints: [T1.level = 2 m]").Exits(2).Error);

    [TestMethod]
    public void AFolderIsNotAFlowsheet()
    {
        using var folder = new Workspace();
        Assert.Contains("is a folder", CommandLine.Run("check", folder.Root).Exits(2).Error);
    }
}
