# usual volumes in m^3: tank0=6.1e-05 tank1=0.1701 tank2=0.1056
name: A trickle through a tiny dry tank
components: [A, B]
fluid: {heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, area: 6.1e-05 m^2, elevation: 0 m}
  tank1: {type: tank, shape: horizontal_cylinder, diameter: 1.97 m, length: 0.1701 m, height: 1.97 m, overflow: {rate: 1 1/s}, elevation: 0 m, initial: {level: 1.97 m, concentration: {A: 0.1795 mol/m^3}, temperature: 342.1 K}}
  tank2: {type: tank, area: 0.1056 m^2, height: 1.25 m, elevation: 0 m, initial: {level: 0.266 m, concentration: {A: 1.862 mol/m^3}, temperature: 329.4 K}}
  source3: {type: source, flow: {linear: {86.79 s: 11.49 L/s, 351.2 s: 11.05 L/s, 560.9 s: 0, 948.4 s: 0}}, concentration: {A: 0.8973 mol/m^3}, temperature: 303.1 K}
  junction4: {type: junction, elevation: 1.837 m}
  orifice5: {type: orifice, diameter: 3.378 cm}
  junction6: {type: junction, elevation: -0.1537 m}
  valve7: {type: valve, kv: 28.7 m^3/h}
  junction8: {type: junction, elevation: -0.201 m}
  orifice9: {type: orifice, diameter: 4.531 cm}
  orifice10: {type: orifice, diameter: 5.395 cm}
  valve11: {type: valve, kv: 26.32 m^3/h}
  orifice12: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  cstr13: {type: cstr, volume: 0.0001496 m^3, initial: {concentration: {A: 0.5528 mol/m^3}, temperature: 287.8 K}}
  splitter14: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink15: {type: sink}
  pump16: {type: pump, flow: 14.35 L/s, speed: {steps: {99.9 s: 0.5859, 355.8 s: 0, 598 s: 0.8477, 821.2 s: 0}}}
  valve17: {type: valve, kv: 50.39 m^3/h}
  pump18: {type: pump, head: 3.233 m - 2e4 s^2/m^5 * flow^2, speed: {linear: {204.5 s: 0.7811, 325.4 s: 0.8423, 566.4 s: 0.8282, 942.3 s: 0.9049}}}
  orifice19: {type: orifice, diameter: 3.751 cm}
  switch20: {type: switch, on_when: tank1.level > 0.6 m, off_when: tank1.level < 0.2 m}
  pump21: {type: pump, flow: 19.71 L/s, speed: switch20.output}
  cstr22: {type: cstr, volume: 0.004317 m^3, initial: {concentration: {A: 1.882 mol/m^3}, temperature: 316.9 K}}
  splitter23: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink24: {type: sink}
  pipe25: {type: pipe, length: 27.87 m, diameter: 11.5 cm, roughness: 0.1 mm, minor_loss: 3}
  sink26: {type: sink}
streams:
  - tank1.overflow -> tank0.top
  - source3 -> tank1.top
  - tank0 -> orifice5 -> junction4
  - junction4 -> valve7 -> junction6
  - junction6 -> orifice9 -> junction8
  - cstr13 -> splitter14
  - splitter14.a -> sink15
  - splitter14.b -> tank2.top
  - tank0 -> orifice10 -> valve11 -> orifice12 -> cstr13
  - tank1 -> pump16 -> tank2
  - junction6 -> pump18 -> valve17 -> tank0
  - cstr22 -> splitter23
  - splitter23.a -> sink24
  - splitter23.b -> tank1.top
  - junction6 -> orifice19 -> pump21 -> cstr22
  - tank0 -> pipe25 -> sink26
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank1.volume
  - tank1.amount.A
  - tank2.volume
  - tank2.amount.A
