using Flowsheet.Solver.Symbolic;
using Flowsheet.Units.Building;
using Flowsheet.Units.Measures;
using Flowsheet.Units.Media;
using Flowsheet.Units.Ports;
using static Flowsheet.Solver.Symbolic.Formula;

namespace Flowsheet.Units.Parts;

/// <summary>What the links that only lose pressure share: F = law(p_in - p_out + rho g dz, upstream state).</summary>
internal static class Resistance
{
    /// <summary>A gas in a nozzle reaches the speed of sound at this ratio of pressures, if its ratio of heat capacities is 1.4.</summary>
    private const double CriticalPressureRatio = 0.528;

    /// <summary>The conditions at which a valve's kv is the flow: water, in kg/m^3, at a drop of 1 bar.</summary>
    private const double KvDensity = 1000;
    private const double KvDrop = 1e5;

    /// <summary>q = area sqrt(2 dp / rho), with the upstream density: a jet of that effective area.</summary>
    public static Expr Jet(Link link, Expr area) =>
        FromVolume(link, area * Sqrt(2 / link.DensityOf(link.Upstream))) * link.RootOfDrive;

    /// <summary>q = kv sqrt((dp / 1 bar) (1000 kg/m^3 / rho)).</summary>
    public static Expr OfKv(Link link, Expr kv) => Jet(link, kv * Math.Sqrt(KvDensity / (2 * KvDrop)));

    /// <summary>What that passes of the medium's default state under a metre of head: a constant, unless kv varies.</summary>
    public static Expr NominalOfKv(Link link, Expr kv)
    {
        State usual = link.Inlet.Side.Medium.Default with { Pressure = Medium.Atmosphere };
        return kv * Sqrt(link.Hydrostatics.Metre / KvDrop * KvDensity / (usual.Density ?? 1)) * usual.BasisPerVolume!.Value;
    }

    /// <summary>A flow by volume as one of the basis. Laws that use this take the density as constant along the link.</summary>
    public static Expr FromVolume(Link link, Expr volumeFlow)
    {
        WatchExpansion(link);
        if (!link.HoldsLiquid) return volumeFlow * link.Upstream.BasisPerVolume!.Value;

        // The flow is counted at the inlet, where what leaves backwards is the link's own liquid.
        State atInlet = State.If(Less(link.Drive, 0), link.Inlet.Offered, link.Inlet.Arriving);
        return volumeFlow * atInlet.BasisPerVolume!.Value;
    }

    public static void ExposeLoss(Link link)
    {
        Hydrostatics hydrostatics = link.Hydrostatics;
        link.Unit.Expose("head_loss", () =>
            new Readout(link.Drive / hydrostatics.PressurePerHead(link.Upstream), hydrostatics.HeadDimension));
    }

    private static void WatchExpansion(Link link)
    {
        State upstream = link.Upstream;
        Expr downstreamPressure = Min(link.Before.Pressure!.Value, link.After.Pressure!.Value);
        Expr squeezed = upstream.BasisPerVolume!.Value - (upstream with { Pressure = downstreamPressure }).BasisPerVolume!.Value;
        if (squeezed.Number == 0) return;

        Expr ratio = downstreamPressure / upstream.Pressure!.Value;
        Expr isFlowing = Less(link.Inlet.Stream.NoFlow, Abs(link.Passing.Value));
        const string Choking = "A gas chokes under about 53 %, which its law does not allow for, so the flow is too high";
        link.Unit.Limit(If(isFlowing, CriticalPressureRatio - ratio, 0), excess =>
            $"the pressure across {link.Unit.Name} falls to {100 * (CriticalPressureRatio - excess):g2} % of that before it. {Choking}");
    }
}
