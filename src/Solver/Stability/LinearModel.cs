using Flowsheet.Solver.Roots;

namespace Flowsheet.Solver.Stability;

/// <param name="Name">In full, such as "T1.level".</param>
/// <param name="Unit">The name of its unit.</param>
/// <param name="Size">Its usual size.</param>
internal sealed record LinearState(string Name, string Unit, double Size);

/// <summary>dx/dt = A x + B u and y = C x + D u, in SI, for small changes x, u and y.</summary>
internal sealed class LinearModel
{
    // One matrix [D C; B A], so that states are added and removed at its end.
    private readonly List<double[]> rows;

    /// <param name="states">What x is.</param>
    /// <param name="inputs">The size of u.</param>
    /// <param name="rows">The outputs and then the rates, each by the inputs and then by the states.</param>
    public LinearModel(List<LinearState> states, int inputs, List<double[]> rows)
    {
        States = states;
        Inputs = inputs;
        Outputs = rows.Count - states.Count;
        this.rows = rows;
    }

    public List<LinearState> States { get; }

    public int Inputs { get; }

    public int Outputs { get; }

    public double[][] A => [.. rows[Outputs..].ConvertAll(row => row[Inputs..])];

    public double[][] B => [.. rows[Outputs..].ConvertAll(row => row[..Inputs])];

    public double[][] C => [.. rows[..Outputs].ConvertAll(row => row[Inputs..])];

    public double[][] D => [.. rows[..Outputs].ConvertAll(row => row[..Inputs])];

    /// <summary>Takes a state that decays as always at rest, and removes it. Any other is left.</summary>
    public void TakeAsInstant(LinearState state)
    {
        int index = States.IndexOf(state);
        int column = Inputs + index;
        double[] own = rows[Outputs + index];
        if (!(own[column] < 0)) return;
        rows.RemoveAt(Outputs + index);
        States.RemoveAt(index);
        for (int i = 0; i < rows.Count; i++)
        {
            DenseJacobian.Add(rows[i], -rows[i][column] / own[column], own);
            rows[i] = [.. rows[i][..column], .. rows[i][(column + 1)..]];
        }
    }

    /// <summary>
    /// Turns the lag that stands for a dead time into the (3, 4) Padé approximant of exp(-s time), in observer form.
    /// </summary>
    public void TakeAsDeadTime(LinearState lag, double time)
    {
        ReadOnlySpan<double> denominator = [16, 120, 480, 840];
        ReadOnlySpan<double> numerator = [-4, 60, -360, 840];
        int index = States.IndexOf(lag);
        int output = Inputs + index;
        int first = Inputs + States.Count;
        for (int i = 0; i < rows.Count; i++) rows[i] = [.. rows[i], 0, 0, 0];
        double[] input = Array.ConvertAll(rows[Outputs + index], slope => slope * time);
        input[output] += 1;
        for (int k = 0; k < 4; k++)
        {
            var row = new double[input.Length];
            DenseJacobian.Add(row, numerator[k] / time, input);
            row[output] -= denominator[k] / time;
            if (k < 3) row[first + k] = 1 / time;
            if (k == 0) rows[Outputs + index] = row;
            else rows.Add(row);
            if (k > 0) States.Add(lag with { Name = $"{lag.Unit}.pade{k + 1}", Size = lag.Size * denominator[k - 1] });
        }
    }
}
