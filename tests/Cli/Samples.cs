namespace Flowsheet.Tests.Cli;

/// <summary>Plants whose answers can be worked out in the head.</summary>
internal static class Samples
{
    /// <summary>The level is 1 m + q t / 1 m^2, so 2 m at the end.</summary>
    public const string Filling = """
        name: Filling
        parameters: {q: 10 L/s}
        units:
          feed: {type: source, flow: q}
          T: {type: tank, area: 1 m^2, height: 4 m, initial: {level: 1 m}}
        streams:
          - feed -> T
        events:
          - {name: halfway, when: T.level > 1.55 m, set: {feed.flow: q}}
        simulation: {end: 100 s, every: 25 s}
        outputs:
          h: T.level in cm
          inflow: feed.flow in L/s
        """;

    /// <summary>c = exp(-t / 1 min).</summary>
    public const string Washout = """
        components: [salt]
        units:
          feed: {type: source, flow: 1 L/min}
          R: {type: cstr, volume: 1 L, initial: {concentration: {salt: 1 g/L}}}
          drain: {type: sink}
        streams:
          - feed -> R -> drain
        simulation: {end: 2 min, every: 1 min}
        outputs:
          c: R.concentration.salt in g/L
        """;

    /// <summary>A unit that loses half of its 100 L.</summary>
    public const string Leaking = """
        units:
          feed: {type: source, flow: 1 L/s}
          sieve: {type: equations, inlets: [in], outlets: [out], equations: ["out.flow = in.flow / 2"]}
          drain: {type: sink}
        streams: [feed -> sieve -> drain]
        simulation: {end: 100 s}
        """;

    /// <summary>x = 1 / (1 - t), which has no value at 1 s.</summary>
    public const string BlowUp = """
        check_dimensions: false
        units:
          runaway: {type: equations, variables: {x: 1}, equations: ["der(x) = x^2"]}
        simulation: {end: 2 s, every: 0.25 s}
        outputs:
          x: runaway.x
        """;

    /// <summary>A hundred million cycles: it does not end while anyone waits.</summary>
    public const string Endless = """
        check_dimensions: false
        units:
          spring: {type: equations, variables: {x: 1, v: 0}, equations: ["der(x) = v", "der(v) = -x"]}
        simulation: {end: 1e9 s, every: 1e6 s}
        outputs:
          x: spring.x
        """;

    public const string Markup = "</script><img src=x onerror=alert(1)> & \"quoted\"";

    /// <summary><see cref="Filling"/> with markup, a terminal escape and a formula where names go.</summary>
    public static readonly string OddNames = Filling
        .Replace("name: Filling", $"name: '{Markup}'\ndescription: \"<b>bold</b>\"")
        .Replace("name: halfway", "name: \"<i>\\e[31mred\"")
        .Replace("inflow:", "'=SUM(A1,<u>)':");
}
