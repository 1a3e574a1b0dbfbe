# usual volumes in m^3: tank0=0.1643 tank2=0.1223 tank3=0.01055 tank4=2.505
name: A shut section with a pipe of cells
components: [A, B]
reactions: {r: {equation: A -> B, k: 0.004905 1/s}}
units:
  tank0: {type: tank, shape: cone, bottom_diameter: 0 m, top_diameter: 0.8106 m, height: 1.61 m, elevation: 1.329 m}
  sink1: {type: sink}
  tank2: {type: tank, area: 0.1223 m^2, height: 1.27 m, overflow: {rate: 1 1/s}, elevation: 0 m, initial: {level: 0.4458 m, concentration: {A: 1.435 mol/m^3}}}
  tank3: {type: tank, strapping: {0.4 m: 0.002111 m^3, 1 m: 0.01055 m^3}, height: 0.82 m, elevation: 0 m, initial: {level: 0.82 m, concentration: {A: 0.1086 mol/m^3}}}
  tank4: {type: tank, area: 2.505 m^2, height: 1.8 m, elevation: 2.277 m}
  sink5: {type: sink}
  source6: {type: source, flow: 1.013 L/s, concentration: {A: 1.214 mol/m^3}}
  source7: {type: source, flow: {steps: {84.45 s: 7.155 L/s, 384.2 s: 0, 537.1 s: 8.107 L/s, 895.6 s: 10.84 L/s}}, concentration: {A: 0.1043 mol/m^3}}
  junction8: {type: junction, elevation: 0.7716 m}
  valve9: {type: valve, kv: 22.45 m^3/h, opening: {linear: {193.7 s: 0.9732, 467.2 s: 0.08607, 720.4 s: 0.283, 958.2 s: 0.5553}}, characteristic: equal_percentage}
  junction10: {type: junction, elevation: 0.1786 m}
  orifice11: {type: orifice, diameter: 5.715 cm}
  orifice12: {type: orifice, diameter: 6.394 cm}
  switch13: {type: switch, on_when: tank4.level > 0.6 m, off_when: tank4.level < 0.2 m}
  pump14: {type: pump, flow: 19.1 L/s, speed: switch13.output}
  sink15: {type: sink, head: 2.621 m, concentration: {A: 1.078 mol/m^3}}
  orifice16: {type: orifice, diameter: 2.015 cm}
  valve17: {type: valve, kv: 40.05 m^3/h, opening: {linear: {11.88 s: 0, 294.8 s: 0.2455, 565.2 s: 0, 827.6 s: 0}}, check: true, characteristic: equal_percentage}
  pipe18: {type: pipe, length: 13.54 m, diameter: 13.58 cm, friction_factor: 0.02}
  orifice19: {type: orifice, diameter: 2.424 cm}
  valve20: {type: valve, kv: 128.6 m^3/h, opening: {linear: {110.7 s: 0.6452, 440.4 s: 0.6946, 500.7 s: 0.4703, 789.7 s: 0}}}
  pump21: {type: pump, flow: 9.545 L/s, speed: {steps: {202.9 s: 0.6137, 421 s: 0, 513.6 s: 0.5301, 784.3 s: 0}}}
  cstr22: {type: cstr, volume: 0.0003469 m^3, initial: {concentration: {A: 0.7932 mol/m^3}}}
  separator23: {type: separator, outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}}
  sink24: {type: sink}
  valve25: {type: valve, kv: 69.62 m^3/h, characteristic: equal_percentage}
  pipe26: {type: pipe, length: 27.74 m, diameter: 9.207 cm, roughness: 0.1 mm, minor_loss: 3, cells: 2}
  pump27: {type: pump, head: 1.207 m - 2e4 s^2/m^5 * flow^2, speed: {steps: {39.24 s: 0.9897, 273.6 s: 0.5511, 627.4 s: 0.7423, 899.6 s: 0}}}
  sink28: {type: sink}
  orifice29: {type: orifice, diameter: 2.818 cm}
  valve30: {type: valve, kv: 218.1 m^3/h, opening: {linear: {98.19 s: 0.5477, 402.8 s: 0, 564.4 s: 0, 829 s: 0}}, check: true, characteristic: equal_percentage}
  switch31: {type: switch, on_when: tank3.level > 0.6 m, off_when: tank3.level < 0.2 m}
  pump32: {type: pump, head: 2.376 m - 2e4 s^2/m^5 * flow^2, speed: switch31.output}
  sink33: {type: sink}
streams:
  - tank0.overflow -> sink1
  - tank4.overflow -> sink5
  - source6 -> tank4
  - source7 -> tank0
  - tank2 -> valve9 -> junction8
  - tank2 -> orifice11 -> junction10
  - tank2 -> orifice12 -> pump14 -> sink15
  - tank3 -> orifice16 -> valve17 -> pipe18 -> tank2
  - cstr22 -> separator23
  - separator23.a -> sink24
  - separator23.b -> tank0.top
  - tank0 -> orifice19 -> pump21 -> valve20 -> cstr22
  - tank2 -> valve25 -> pipe26 -> pump27 -> sink28
  - tank4 -> orifice29 -> valve30 -> pump32 -> sink33
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank0.amount.A: tank0.amount.A
  tank2.volume: tank2.volume
  tank2.amount.A: tank2.amount.A
  tank3.volume: tank3.volume
  tank3.amount.A: tank3.amount.A
  tank4.volume: tank4.volume
  tank4.amount.A: tank4.amount.A
