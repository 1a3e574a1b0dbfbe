# usual volumes in m^3: tank0=2.773
name: A pipe with cells between two heads
components: [A, B]
units:
  tank0: {type: tank, shape: sphere, diameter: 1.77 m, height: 1.77 m, elevation: 0 m}
  sink1: {type: sink}
  source2: {type: source, flow: {linear: {158.5 s: 12.89 L/s, 384.4 s: 0, 676.6 s: 10.57 L/s, 760.2 s: 0}}, concentration: {A: 1.921 mol/m^3}}
  junction3: {type: junction, elevation: 0.5302 m}
  valve4: {type: valve, kv: 24.16 m^3/h, opening: {steps: {201.2 s: 0.4191, 343.7 s: 0.1068, 627.9 s: 0, 776.3 s: 0.9122}}}
  orifice5: {type: orifice, diameter: 3.15 cm}
  pipe6: {type: pipe, length: 10.54 m, diameter: 14.7 cm, hazen_williams: 120}
  pipe7: {type: pipe, length: 49.49 m, diameter: 12.32 cm, friction_factor: 0.02, minor_loss: 3, cells: 2}
  pump8: {type: pump, head: 3.262 m - 2e4 s^2/m^5 * flow^2, speed: {linear: {101.3 s: 0.7323, 309.5 s: 0.7686, 537.7 s: 0.9406, 792.6 s: 0}}}
  cstr9: {type: cstr, volume: 0.02184 m^3, initial: {concentration: {A: 0.89 mol/m^3}}}
  splitter10: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink11: {type: sink}
  pump12: {type: pump, flow: 17.89 L/s, speed: {linear: {44.27 s: 0.9144, 465.4 s: 0.9439, 698 s: 0.919, 916.8 s: 0.8567}}}
  sink13: {type: sink, head: 2.033 m, concentration: {A: 0.3054 mol/m^3}}
  pipe14: {type: pipe, length: 6.169 m, diameter: 7.923 cm, friction_factor: 0.02, minor_loss: 3}
  orifice15: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  orifice16: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  pipe17: {type: pipe, length: 43.83 m, diameter: 11.78 cm, friction_factor: 0.02, minor_loss: 3}
  pump18: {type: pump, flow: 20.11 L/s}
  cstr19: {type: cstr, volume: 0.01828 m^3, initial: {concentration: {A: 0.1188 mol/m^3}}}
  splitter20: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink21: {type: sink}
  valve22: {type: valve, kv: 36.75 m^3/h, opening: {linear: {76.65 s: 0.222, 366.9 s: 0.8395, 666.2 s: 0, 813.3 s: 0.3048}}}
  pump23: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: {steps: {169.8 s: 0.8605, 337.1 s: 0.8629, 633.3 s: 0, 758.6 s: 0.6229}}}
streams:
  - tank0.overflow -> sink1
  - source2 -> tank0
  - tank0 -> valve4 -> junction3
  - tank0 -> orifice5 -> pipe6 -> pipe7 -> junction3
  - cstr9 -> splitter10
  - splitter10.a -> sink11
  - splitter10.b -> tank0.top
  - junction3 -> pump8 -> cstr9
  - tank0 -> pump12 -> sink13
  - tank0 -> pipe14 -> orifice15 -> tank0.top
  - tank0 -> orifice16 -> tank0.top
  - cstr19 -> splitter20
  - splitter20.a -> sink21
  - splitter20.b -> tank0.top
  - tank0 -> pump18 -> pipe17 -> cstr19
  - tank0 -> valve22 -> pump23 -> junction3
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
