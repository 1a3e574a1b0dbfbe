using Flowsheet.Solver.Functions;
using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Numerics;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>A law of friction in a round pipe, both ways round. A gradient is the loss of pressure per length, over the density.</summary>
internal interface IFriction
{
    Expr VelocityAt(Expr gradient);

    /// <summary>With the sign of the velocity.</summary>
    Expr GradientAt(Expr velocity);
}

/// <summary>gradient = f v^2 / (2 D), with a given Darcy factor.</summary>
internal sealed record DarcyFriction(Expr Factor, Expr Diameter) : IFriction
{
    public Expr VelocityAt(Expr gradient) => Sqrt(2 * Diameter * gradient / Factor);

    public Expr GradientAt(Expr velocity) => Factor / (2 * Diameter) * velocity * Abs(velocity);
}

/// <summary>head loss per length = 10.67 q^1.852 / (C^1.852 D^4.8704), in SI.</summary>
internal sealed record HazenWilliamsFriction(Expr Coefficient, Expr Diameter, Expr Gravity) : IFriction
{
    private const double Factor = 10.67;
    private const double FlowExponent = 1.852;
    private const double DiameterExponent = 4.8704;

    private Expr Area => Math.PI / 4 * Diameter * Diameter;

    public Expr VelocityAt(Expr gradient) =>
        Coefficient / Area * Pow(gradient / Gravity * Pow(Diameter, DiameterExponent) / Factor, 1 / FlowExponent);

    public Expr GradientAt(Expr velocity)
    {
        Expr size = Gravity * Factor * Pow(Abs(velocity) * Area / Coefficient, FlowExponent) / Pow(Diameter, DiameterExponent);
        return If(Less(velocity, 0), -size, size);
    }
}

/// <summary>
/// f = 64 / Re in laminar flow, and then Colebrook's 1 / sqrt(f) = -2 log10(roughness / 3.7 D + 2.51 / (Re sqrt(f))).
/// The factor jumps at the critical Reynolds number, so over that range of gradients the velocity stays there.
/// </summary>
internal sealed record ColebrookFriction(Unit Unit, Expr Roughness, Expr Diameter, Expr KinematicViscosity) : IFriction
{
    /// <summary>The measurements behind the law go no further than this roughness over the diameter.</summary>
    public const double GreatestRelativeRoughness = 0.05;

    private const double CriticalReynolds = 2300;

    /// <summary>As a function of the velocity, the jump is spread over this fraction of the critical one.</summary>
    private const double Transition = 1e-5;

    /// <summary>1 / sqrt(f) in ordinary pipes, where the search for it starts.</summary>
    private const double UsualInverseRoot = 7;

    private Expr CriticalVelocity => CriticalReynolds * KinematicViscosity / Diameter;

    private Expr LaminarGradientPerVelocity => 32 * KinematicViscosity / (Diameter * Diameter);

    public Expr VelocityAt(Expr gradient)
    {
        // u = v sqrt(f), which makes Colebrook's law explicit.
        Expr u = Sqrt(2 * Diameter * Max(gradient, Thresholds.LeastDivisor));
        Expr turbulent = u * InverseRoot(KinematicViscosity / (Diameter * u));
        return Min(gradient / LaminarGradientPerVelocity, Max(turbulent, CriticalVelocity));
    }

    public Expr GradientAt(Expr velocity)
    {
        Expr reynolds = Max(Abs(velocity), CriticalVelocity) * Diameter / KinematicViscosity;
        Expr x = Unit.Placeholder();
        Expr inverseRoot = Root.Of(x - InverseRoot(x / reynolds), x, UsualInverseRoot);

        Expr laminar = LaminarGradientPerVelocity * velocity;
        Expr turbulent = velocity * Abs(velocity) / (2 * Diameter * inverseRoot * inverseRoot);
        Expr turbulence = Clamp((Abs(velocity) / CriticalVelocity - 1) / Transition, 0, 1);
        return laminar + turbulence * (turbulent - laminar);
    }

    /// <summary>1 / sqrt(f), given 1 / (Re sqrt(f)).</summary>
    private Expr InverseRoot(Expr inverseReynoldsRoot) => -2 / Math.Log(10) * Ln(Roughness / (3.7 * Diameter) + 2.51 * inverseReynoldsRoot);
}
