namespace Flowsheet.Tests.Plants.Live;

/// <summary>A plant with every kind of memory: a switch, a controller, dead times, events, signals, and full and dry tanks.</summary>
internal static class Memory
{
    public const string Yaml = """
        parameters: {dose: 1 mol/m^3}
        components: [dye]
        units:
          feed: {type: source, flow: {linear: {0 s: 2 L/s, 100 s: 6 L/s, 150 s: 0 L/s}, repeat: 300 s}, concentration: {dye: dose}}
          sump: {type: tank, area: 0.2 m^2, height: 1 m, initial: {level: 0.5 m}}
          S: {type: switch, on_when: sump.level > 0.8 m, off_when: sump.level < 0.3 m}
          P: {type: pump, flow: 4 L/s * S.output}
          T: {type: tank, area: 0.5 m^2, height: 2 m}
          late: {type: delay, input: T.level, time: 17 s}
          echo: {type: delay, input: S.output + 0.5 * echo.output, time: 41 s, initial: 0}
          C: {type: pid, measure: late.output, setpoint: 0.4 m, gain: -2 1/m, integral_time: 60 s, min: 0, max: 1}
          V: {type: valve, kv: 60 m^3/h, opening: C.output}
          L: {type: pipe, length: 10 m, diameter: 8 cm, roughness: 0.1 mm}
          drain: {type: sink}
        streams: [feed -> sump -> P -> T -> V -> L -> drain, sump.overflow -> drain]
        events:
          - {name: dosing, at: 120 s, set: {dose: 3 * dose}}
          - {name: high, when: T.level > 0.5 m, set: {C.setpoint: 0.3 m}}
        simulation: {end: 600 s, every: 10 s, rtol: 1e-9}
        outputs: [sump.level, T.level, T.amount.dye, C.output, echo.output]
        """;

    /// <summary>Errors of the size of rtol add up over some hundreds of steps and events.</summary>
    public const double Accuracy = 1e-6;
}
