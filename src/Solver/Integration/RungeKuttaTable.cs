namespace Flowsheet.Solver.Integration;

/// <summary>An explicit Runge-Kutta method.</summary>
/// <param name="Order">The order of the solution.</param>
/// <param name="Nodes">c: the time of each stage, as a fraction of the step.</param>
/// <param name="Stages">a: for each stage, the weights of those before it.</param>
/// <param name="Solution">b. If it is one short, the last stage is the rate at the solution, and serves the next step too.</param>
/// <param name="Dense">The weights at a fraction x of the step are x Dense[0] + x^2 Dense[1] + ...</param>
internal sealed record RungeKuttaTable(int Order, double[] Nodes, double[][] Stages, double[] Solution, double[][] Dense)
{
    /// <summary>The weights of the error estimate, which is proportional to h^Order. Empty if there is none.</summary>
    public double[] Error { get; init; } = [];

    /// <summary>
    /// What the estimate is multiplied by. A pair's estimate is made small by design, and falls short on long steps.
    /// </summary>
    public double Caution { get; init; } = 1;

    /// <summary>
    /// How briskly the step follows the error. Less suits a method that spends its time at the edge of stability.
    /// </summary>
    public double Gain { get; init; } = 0.85;

    /// <summary>
    /// Step doubling, as a table of its own: one whole step and two halves. Their difference estimates the error, and
    /// Richardson extrapolation removes it.
    /// </summary>
    public RungeKuttaTable Doubled()
    {
        // The stages are those of the whole step, of the first half but for the one that they share, and of the second half.
        int count = Nodes.Length;
        int middle = 2 * count - 1;
        int total = middle + count;
        var nodes = new double[total];
        var stages = new double[total][];

        // The weights that give the whole step, the first half, and both halves.
        var whole = new double[total];
        var half = new double[total];
        var halves = new double[total];
        for (int i = 0; i < count; i++)
        {
            whole[i] = Solution[i];
            halves[InFirstHalf(i)] = half[InFirstHalf(i)] = halves[middle + i] = Solution[i] / 2;
        }

        for (int i = 0; i < count; i++)
        {
            nodes[i] = Nodes[i];
            nodes[InFirstHalf(i)] = Nodes[i] / 2;
            nodes[middle + i] = (1 + Nodes[i]) / 2;
            stages[i] = Stages[i];
            stages[InFirstHalf(i)] = new double[InFirstHalf(i)];
            stages[middle + i] = half.AsSpan(0, middle + i).ToArray();
            for (int j = 0; j < i; j++)
                stages[InFirstHalf(i)][InFirstHalf(j)] = stages[middle + i][middle + j] = Stages[i][j] / 2;
        }

        var error = new double[total];
        var solution = new double[total];
        double[][] quartic = [new double[total], new double[total], new double[total], new double[total]];
        for (int j = 0; j < total; j++)
        {
            error[j] = (halves[j] - whole[j]) / ((1 << Order) - 1);
            double end = solution[j] = halves[j] + error[j];

            // Hermite's polynomial through the value and slope at the start and the middle, and the value at the end.
            double slope = j == 0 ? 1 : 0;
            double centre = half[j] + error[j] / 2;
            double centreSlope = j == middle ? 1 : 0;
            quartic[0][j] = slope;
            quartic[1][j] = (-5 * slope) + (16 * centre) - (4 * centreSlope) + end;
            quartic[2][j] = (8 * slope) - (32 * centre) + (12 * centreSlope) - (4 * end);
            quartic[3][j] = (-4 * slope) + (16 * centre) - (8 * centreSlope) + (4 * end);
        }

        return new RungeKuttaTable(Order + 1, nodes, stages, solution, Order == 1 ? [solution] : quartic) { Error = error };

        int InFirstHalf(int stage) => stage == 0 ? 0 : count - 1 + stage;
    }
}
