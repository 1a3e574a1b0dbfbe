using Flowsheet.Solver.Kernels;
using Flowsheet.Solver.Symbolic;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Tests.Solver.Kernels;

[TestClass]
public sealed class KernelTests
{
    private static readonly double[] OddValues = [0, -0.0, 1, -1, 0.5, 1e-310, double.NaN, double.PositiveInfinity, double.NegativeInfinity];

    [TestMethod]
    public void EveryWayToRunGivesTheSameBitsOnRandomGraphs()
    {
        for (int seed = 0; seed < 50; seed++) CheckEveryWay(SampleGraphs.Random(seed), seed);
    }

    [TestMethod]
    public void EveryWayToRunGivesTheSameBitsOnPlants()
    {
        CheckEveryWay(SampleGraphs.Cascade(300), 1);
        CheckEveryWay(SampleGraphs.Cascade(100, sideFeeds: true), 2);
        CheckEveryWay(SampleGraphs.Grid(20), 3);
        CheckEveryWay(SampleGraphs.Grid(8), 5);
        CheckEveryWay(new SampleGraphs(), 4);
    }

    [TestMethod]
    public void LikeEquationsAreFound()
    {
        Assert.IsLessThan(60, ScalarSteps(SampleGraphs.Cascade(1000)));
        Assert.IsLessThan(200, ScalarSteps(SampleGraphs.Grid(30)));
        // Only the running sums are serial: an addition a tank for the hold-up, and a root and an addition for the flow.
        Assert.IsLessThan(3 * 1000 + 200, ScalarSteps(SampleGraphs.Cascade(1000, sideFeeds: true)));
    }

    [TestMethod]
    public void SlowWorkIsHoistedAndTheBranchNotTakenDoesNotLeak()
    {
        var graph = new ExprGraph();
        Expr p = graph[graph.Leaf(7)], x = graph[graph.Leaf(8)];
        var kernel = Kernel.Compile(graph, [If(Less(0, x), Sqrt(x), Sqrt(p * p + 9)).In(graph)], leaf => leaf - 7, 1, 2);
        Assert.AreEqual(4, kernel.Cost);
        Evaluator evaluator = kernel.Start(new FunctionInstances());
        var result = new double[1];
        evaluator.Prepare([4, 0]);
        evaluator.Evaluate([100, -1], result);
        Assert.AreEqual(5, result[0]);
        Assert.ThrowsExactly<ArgumentException>(() => evaluator.Evaluate([1], result));
        Assert.ThrowsExactly<ArgumentException>(() => evaluator.Evaluate([1, 1], []));
    }

    [TestMethod]
    public void AShortRunStaysOnTheTapeAndAThirdRunEmits()
    {
        SampleGraphs plant = SampleGraphs.Cascade(3);
        Kernel kernel = Compile(plant);
        for (int run = 0; run < 3; run++)
        {
            Assert.IsNull(kernel.Code);
            Run(kernel, plant, 1000);
        }

        Assert.IsNotNull(kernel.Code);
    }

    [TestMethod]
    public void ALongRunMovesToAFasterWay()
    {
        SampleGraphs large = SampleGraphs.Cascade(1000), small = SampleGraphs.Cascade(4);
        Kernel vectorised = Compile(large), emitted = Compile(small);
        Run(vectorised, large, 100);
        Assert.IsNotNull(vectorised.Vectors);
        Run(emitted, small, 20_000);
        Assert.IsTrue(SpinWait.SpinUntil(() => emitted.Code is not null, TimeSpan.FromMinutes(1)));
    }

    [TestMethod]
    public void EvaluatingAllocatesNothing()
    {
        SampleGraphs plant = SampleGraphs.Grid(6);
        Kernel kernel = Compile(plant);
        double[] inputs = new double[plant.Inputs], results = new double[plant.Results.Count];
        foreach (Action speedUp in new Action[] { () => { }, kernel.Vectorise, kernel.Emit })
        {
            speedUp();
            var evaluator = new Evaluator(kernel, new FunctionInstances());
            long before = 0;
            for (int i = 0; i < 60; i++)
            {
                if (i == 20) before = GC.GetAllocatedBytesForCurrentThread();
                evaluator.Prepare(inputs);
                evaluator.Evaluate(inputs, results);
            }

            Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    private static Kernel Compile(SampleGraphs plant) =>
        Kernel.Compile(plant.Graph, [.. plant.Results], leaf => leaf, SampleGraphs.SlowInputs, plant.Inputs);

    private static int ScalarSteps(SampleGraphs plant)
    {
        Kernel kernel = Compile(plant);
        kernel.Vectorise();
        return kernel.Vectors!.ScalarSteps;
    }

    private static void Run(Kernel kernel, SampleGraphs plant, int evaluations)
    {
        Evaluator evaluator = kernel.Start(new FunctionInstances());
        double[] inputs = [.. Enumerable.Repeat(1.0, plant.Inputs)], results = new double[plant.Results.Count];
        evaluator.Prepare(inputs);
        for (int i = 0; i < evaluations; i++) evaluator.Evaluate(inputs, results);
    }

    // One evaluator lives through both changes of way, so they are also checked to keep what Prepare worked out.
    private static void CheckEveryWay(SampleGraphs plant, int seed)
    {
        var random = new Random(seed);
        Kernel kernel = Compile(plant);
        Evaluator evaluator = kernel.Start(new FunctionInstances());
        double[] inputs = new double[plant.Inputs], results = new double[plant.Results.Count];
        void Draw(int from, int to)
        {
            for (int i = from; i < to; i++) inputs[i] = random.Next(12) == 0 ? OddValues[random.Next(OddValues.Length)] : 3 * random.NextDouble() - 1;
        }

        void Check(string way)
        {
            Draw(SampleGraphs.SlowInputs, inputs.Length);
            // Enough for the evaluator to notice a new way.
            for (int i = 0; i < 17; i++) evaluator.Evaluate(inputs, results);
            Array.Fill(results, 123);
            evaluator.Evaluate(inputs, results);
            double[] expected = ByDefinition(plant.Graph, inputs);
            for (int i = 0; i < results.Length; i++)
            {
                double wanted = expected[plant.Results[i]];
                bool same = wanted.Equals(results[i]) && (wanted != 0 || double.IsNegative(wanted) == double.IsNegative(results[i]));
                if (!same) Assert.Fail($"seed {seed}, {way}, result {i} ({plant.Graph.OpOf(plant.Results[i])}): {results[i]:R}, not {wanted:R}");
            }
        }

        void PrepareAndCheck(string way)
        {
            Draw(0, SampleGraphs.SlowInputs);
            evaluator.Prepare(inputs);
            Check(way);
        }

        PrepareAndCheck("tape");
        kernel.Vectorise();
        Check("vectors");
        PrepareAndCheck("vectors, prepared again");
        if (kernel.Cost > 1500) return;
        kernel.Emit();
        Check("emitted");
        PrepareAndCheck("emitted, prepared again");
    }

    private static double[] ByDefinition(ExprGraph graph, double[] inputs)
    {
        var values = new double[graph.Count];
        for (int node = 0; node < values.Length; node++)
        {
            values[node] = graph.OpOf(node) switch
            {
                Op.Constant => graph.ValueOf(node),
                Op.Leaf => inputs[graph.LeafOf(node)],
                Op.Call => new SampleGraphs.Weighted().Evaluate([.. graph.ArgumentsOf(node).Select(argument => values[argument])]),
                var op => op.Apply(values[graph.A(node)], values[graph.B(node)], values[graph.C(node)]),
            };
        }

        return values;
    }
}
