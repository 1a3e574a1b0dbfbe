# usual volumes in m^3: tank0=0.5763 tank2=0.2559 tank4=1.972 tank6=0.1166 tank7=0.7579
name: A pump behind a pipe on a dry port
components: [A, B]
fluid: {heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, area: 0.5763 m^2, height: 1.1 m, overflow: {rate: 1 1/s}, elevation: 0 m, initial: {level: 0.3141 m, concentration: {A: 1.816 mol/m^3}, temperature: 342 K}}
  sink1: {type: sink}
  tank2: {type: tank, area: 0.2559 m^2, height: 1.17 m, elevation: 0 m, ports: {side: 0.2361 m}}
  sink3: {type: sink}
  tank4: {type: tank, shape: sphere, diameter: 1.58 m, height: 1.58 m, overflow: {rate: 1 1/s}, elevation: 0.8541 m, ports: {side: 0.2474 m}, initial: {level: 1.58 m, concentration: {A: 1.284 mol/m^3}, temperature: 346.8 K}}
  sink5: {type: sink}
  tank6: {type: tank, strapping: {0.4 m: 0.02331 m^3, 1 m: 0.1166 m^3}, height: 1.86 m, elevation: 2.119 m, initial: {level: 1.86 m, concentration: {A: 0.5299 mol/m^3}, temperature: 280 K}}
  tank7: {type: tank, shape: horizontal_cylinder, diameter: 1.69 m, length: 0.7579 m, height: 1.69 m, elevation: 0 m, initial: {level: 1.69 m, concentration: {A: 0.218 mol/m^3}, temperature: 331.2 K}}
  source8: {type: source, flow: {linear: {118.6 s: 0, 293.1 s: 4.301 L/s, 544.2 s: 0, 750.4 s: 1.273 L/s}}, concentration: {A: 0.3146 mol/m^3}, temperature: 310.7 K}
  source9: {type: source, flow: {linear: {105 s: 0, 406.5 s: 2.483 L/s, 592.6 s: 3.911 L/s, 906.5 s: 11.18 L/s}}, concentration: {A: 1.779 mol/m^3}, temperature: 318.6 K}
  junction10: {type: junction, elevation: -0.09083 m}
  orifice11: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  pipe12: {type: pipe, length: 46.91 m, diameter: 8.238 cm, hazen_williams: 120, minor_loss: 3}
  sink13: {type: sink, head: 2.291 m, concentration: {A: 0.6273 mol/m^3}, temperature: 333.1 K}
  valve14: {type: valve, kv: 128.7 m^3/h, opening: {steps: {97.58 s: 0.1531, 254.3 s: 0.3702, 625.2 s: 0, 947.2 s: 0.8608}}, characteristic: equal_percentage}
  pipe15: {type: pipe, length: 45.58 m, diameter: 11.4 cm, hazen_williams: 120, cells: 2}
  pump16: {type: pump, flow: 23.05 L/s}
  sink17: {type: sink}
  pump18: {type: pump, flow: 3.436 L/s}
  cstr19: {type: cstr, volume: 0.491 m^3, initial: {concentration: {A: 1.433 mol/m^3}, temperature: 310.4 K}}
  separator20: {type: separator, outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}}
  sink21: {type: sink}
  pipe22: {type: pipe, length: 15.82 m, diameter: 6.075 cm, hazen_williams: 120, cells: 2}
  cstr23: {type: cstr, volume: 0.09851 m^3, initial: {concentration: {A: 0.1049 mol/m^3}, temperature: 301.4 K}}
  splitter24: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink25: {type: sink}
  orifice26: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  pipe27: {type: pipe, length: 3.504 m, diameter: 14.94 cm, hazen_williams: 120}
  pump28: {type: pump, flow: 16.78 L/s}
  orifice29: {type: orifice, diameter: 4.783 cm}
  valve30: {type: valve, kv: 45.56 m^3/h, opening: {linear: {44.25 s: 0.1767, 448.9 s: 0.1775, 679.6 s: 0.8095, 755.3 s: 0.6354}}, characteristic: equal_percentage}
  pump31: {type: pump, head: 4.325 m - 2e4 s^2/m^5 * flow^2}
  source32: {type: source, head: 3.436 m, concentration: {A: 1.03 mol/m^3}, temperature: 282.2 K}
  pipe33: {type: pipe, length: 34.58 m, diameter: 13.41 cm, hazen_williams: 120, minor_loss: 3, cells: 2}
  orifice34: {type: orifice, diameter: 3.503 cm}
  pump35: {type: pump, flow: 25.95 L/s}
  cstr36: {type: cstr, volume: 0.001575 m^3, initial: {concentration: {A: 0.7769 mol/m^3}, temperature: 282.6 K}}
  splitter37: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink38: {type: sink}
streams:
  - tank0.overflow -> sink1
  - tank2.overflow -> sink3
  - tank4.overflow -> sink5
  - tank6.overflow -> tank4.top
  - tank7.overflow -> tank4.top
  - source8 -> tank0.top
  - source9 -> tank2
  - tank6 -> orifice11 -> junction10
  - tank2 -> pipe12 -> sink13
  - tank2.side -> valve14 -> pipe15 -> pump16 -> sink17
  - cstr19 -> separator20
  - separator20.a -> sink21
  - separator20.b -> tank7.top
  - tank6 -> pump18 -> cstr19
  - cstr23 -> splitter24
  - splitter24.a -> sink25
  - splitter24.b -> tank6.top
  - tank7 -> pipe22 -> cstr23
  - junction10 -> pump28 -> orifice26 -> pipe27 -> tank7.top
  - junction10 -> pump31 -> orifice29 -> valve30 -> tank2.side
  - cstr36 -> splitter37
  - splitter37.a -> sink38
  - splitter37.b -> tank6.top
  - source32 -> pipe33 -> pump35 -> orifice34 -> cstr36
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank4.volume
  - tank4.amount.A
  - tank6.volume
  - tank6.amount.A
  - tank7.volume
  - tank7.amount.A
