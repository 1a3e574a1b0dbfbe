# usual volumes in m^3: tank0=0.8168 tank2=2.804 tank4=0.26 tank5=2.491 tank6=0.6972
name: Levels that meet at the brim
components: [A, B]
units:
  tank0: {type: tank, area: 0.8168 m^2, height: 1.29 m, elevation: 0 m}
  sink1: {type: sink}
  tank2: {type: tank, shape: cone, bottom_diameter: 0 m, top_diameter: 3.349 m, height: 0.84 m, overflow: {weir_width: 0.3 m}, elevation: 0.6415 m, initial: {level: 0.7993 m, concentration: {A: 1.913 mol/m^3}}}
  sink3: {type: sink}
  tank4: {type: tank, strapping: {0.4 m: 0.052 m^3, 1 m: 0.26 m^3}, height: 1.98 m, overflow: {rate: 1 1/s}, elevation: 0 m, ports: {side: 0.48 m}}
  tank5: {type: tank, area: 2.491 m^2, height: 1.6 m, overflow: {rate: 1 1/s}, elevation: 0 m}
  tank6: {type: tank, shape: cone, bottom_diameter: 0.4175 m, top_diameter: 1.67 m, height: 1.69 m, overflow: {rate: 1 1/s}, elevation: 0 m}
  source7: {type: source, flow: {steps: {62.84 s: 10.55 L/s, 290.5 s: 0, 587.1 s: 0, 820.4 s: 7.537 L/s}}, concentration: {A: 0.6211 mol/m^3}}
  source8: {type: source, flow: {linear: {184 s: 14.61 L/s, 378 s: 6.588 L/s, 614.1 s: 0, 892.1 s: 0}}, concentration: {A: 1.502 mol/m^3}}
  junction9: {type: junction, elevation: 1.638 m}
  valve10: {type: valve, kv: 237.4 m^3/h, opening: {steps: {74.73 s: 0, 279.7 s: 0, 562.8 s: 0.3865, 770.4 s: 0}}, characteristic: equal_percentage}
  junction11: {type: junction, elevation: 1.38 m}
  orifice12: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  junction13: {type: junction, elevation: 1.268 m}
  valve14: {type: valve, kv: 209 m^3/h, opening: {steps: {147.9 s: 0.08642, 350.5 s: 0.6937, 619.7 s: 0.5369, 925.4 s: 0.9985}}, characteristic: equal_percentage}
  pipe15: {type: pipe, length: 40.76 m, diameter: 7.95 cm, friction_factor: 0.02, cells: 2}
  source16: {type: source, head: 0.4942 m, concentration: {A: 1.943 mol/m^3}}
  pump17: {type: pump, flow: 4.627 L/s}
  pipe18: {type: pipe, length: 38.33 m, diameter: 11.1 cm, friction_factor: 0.02, minor_loss: 3, cells: 2}
  orifice19: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  sink20: {type: sink, head: 0.3952 m, concentration: {A: 1.687 mol/m^3}}
  source21: {type: source, head: 3.4 m, concentration: {A: 0.4596 mol/m^3}}
  pump22: {type: pump, flow: 16.77 L/s}
  cstr23: {type: cstr, volume: 0.1733 m^3, initial: {concentration: {A: 0.6846 mol/m^3}}}
  splitter24: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink25: {type: sink}
  pipe26: {type: pipe, length: 36.71 m, diameter: 6.448 cm, hazen_williams: 120, cells: 2}
streams:
  - tank0.overflow -> sink1
  - tank2.overflow -> sink3
  - tank5.overflow -> tank0.top
  - tank6.overflow -> tank4.top
  - source7 -> tank4
  - source8 -> tank5.top
  - tank4 -> valve10 -> junction9
  - tank5 -> orifice12 -> junction11
  - tank5 -> valve14 -> junction13
  - tank4 -> pipe15 -> tank0
  - source16 -> pump17 -> junction9
  - junction11 -> pipe18 -> orifice19 -> sink20
  - cstr23 -> splitter24
  - splitter24.a -> sink25
  - splitter24.b -> tank2.top
  - source21 -> pump22 -> cstr23
  - junction11 -> pipe26 -> tank6
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank4.volume
  - tank4.amount.A
  - tank5.volume
  - tank5.amount.A
  - tank6.volume
  - tank6.amount.A
