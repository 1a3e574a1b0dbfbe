using Flowsheet.Solver.Running;

namespace Flowsheet.Tests.Plants.Running;

[TestClass]
public sealed class AllocationTests
{
    private const string Yaml = """
        components: [dye]
        units:
          feed: {type: source, flow: 10 L/s * (1 + sin(t / 10 s)), concentration: {dye: 1 mol/m^3}}
          T: {type: tank, shape: sphere, diameter: 2 m, initial: {level: 1 m}}
          V: {type: valve, kv: 200 m^3/h}
          P: {type: pipe, length: 10 m, diameter: 10 cm, roughness: 0.1 mm}
          drain: {type: sink}
        streams: [feed -> T -> V -> P -> drain]
        simulation: {end: 1 h}
        outputs: [T.level, P.flow]
        """;

    /// <summary>A whole run allocates a little. One with many times the steps and rows must allocate no more.</summary>
    [TestMethod]
    [DataRow("auto")]
    [DataRow("rk45")]
    [DataRow("rosenbrock")]
    [DataRow("bdf")]
    public void StepsAndRowsAllocateNothing(string method)
    {
        var model = Plant.Parse(Yaml).Model;
        var runner = new Flowsheet.Running.Runner(model);
        (long Bytes, long Steps) Measure(double end)
        {
            RunSettings settings = model.Settings() with { End = end, Rows = new RowTimes(0, end, 5), Method = method };
            long before = GC.GetAllocatedBytesForCurrentThread();
            long steps = runner.Run(settings, new RunOptions { KeepRows = false }).Solver.Steps;
            return (GC.GetAllocatedBytesForCurrentThread() - before, steps);
        }

        // The least of several, since a kernel allocates once when it moves to emitted code.
        var longer = Enumerable.Range(0, 5).Select(_ => Measure(10_000)).Min();
        var shorter = Enumerable.Range(0, 5).Select(_ => Measure(500)).Min();
        Assert.IsGreaterThan(shorter.Steps + 500, longer.Steps);
        Assert.IsLessThanOrEqualTo(shorter.Bytes + 256, longer.Bytes);
    }
}
