# usual volumes in m^3: tank0=0.1984
name: A circuit of junctions that falls idle
components: [A, B]
fluid: {heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, area: 0.1984 m^2, height: 0.92 m, overflow: {rate: 1 1/s}, elevation: 0 m, initial: {level: 0.1691 m, concentration: {A: 1.336 mol/m^3}, temperature: 280.1 K}}
  source1: {type: source, flow: {steps: {189.7 s: 2.466 L/s, 313.4 s: 0, 705.5 s: 8.918 L/s, 787.9 s: 7.254 L/s}}, concentration: {A: 1.675 mol/m^3}, temperature: 292.2 K}
  junction2: {type: junction, elevation: 1.582 m}
  pipe3: {type: pipe, length: 28.76 m, diameter: 12.89 cm, friction_factor: 0.02, cells: 2}
  junction4: {type: junction, elevation: -0.2714 m}
  orifice5: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  junction6: {type: junction, elevation: -0.9368 m}
  orifice7: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  valve8: {type: valve, kv: 102.7 m^3/h, opening: {steps: {67.83 s: 0.5871, 450.3 s: 0.4135, 681.6 s: 0, 965.2 s: 0}}, characteristic: quick_opening}
  orifice9: {type: orifice, diameter: 2.209 cm}
  pump10: {type: pump, head: 3.041 m - 2e4 s^2/m^5 * flow^2, speed: {steps: {107.6 s: 0.5654, 380.1 s: 0, 533.2 s: 0, 793.5 s: 0.6688}}}
  pump11: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: {steps: {28.75 s: 0.9875, 299.8 s: 0.8884, 587.9 s: 0, 824.5 s: 0.9516}}}
  cstr12: {type: cstr, volume: 0.9555 m^3, initial: {concentration: {A: 1.133 mol/m^3}, temperature: 287.4 K}}
  separator13: {type: separator, outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}}
  sink14: {type: sink}
  pipe15: {type: pipe, length: 49.54 m, diameter: 10.03 cm, friction_factor: 0.02}
  sink16: {type: sink}
  orifice17: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  orifice18: {type: orifice, diameter: 4.143 cm}
  pump19: {type: pump, flow: 18.08 L/s}
streams:
  - source1 -> tank0
  - tank0 -> pipe3 -> junction2
  - junction2 -> orifice5 -> junction4
  - junction2 -> orifice7 -> junction6
  - junction2 -> pump10 -> valve8 -> orifice9 -> junction6
  - cstr12 -> separator13
  - separator13.a -> sink14
  - separator13.b -> tank0.top
  - junction6 -> pump11 -> cstr12
  - junction4 -> pipe15 -> sink16
  - junction4 -> orifice17 -> orifice18 -> pump19 -> junction2
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank0.amount.A: tank0.amount.A
