# usual volumes in m^3: tank0=0.2424 tank2=0.02998
name: A junction that a dry tank cuts off
components: [A, B]
units:
  tank0: {type: tank, shape: cone, bottom_diameter: 0.2462 m, top_diameter: 0.9847 m, height: 1.45 m, elevation: 2.94 m}
  sink1: {type: sink}
  tank2: {type: tank, area: 0.02998 m^2, height: 1.95 m, elevation: 0 m}
  source3: {type: source, flow: {steps: {162.2 s: 10.13 L/s, 464.8 s: 0, 631.9 s: 8.972 L/s, 784.3 s: 10.39 L/s}}, concentration: {A: 1.859 mol/m^3}}
  junction4: {type: junction, elevation: 0.4782 m}
  valve5: {type: valve, kv: 13.01 m^3/h, characteristic: equal_percentage}
  pipe6: {type: pipe, length: 13.59 m, diameter: 5.777 cm, roughness: 0.1 mm}
  sink7: {type: sink}
  valve8: {type: valve, kv: 233.8 m^3/h, opening: {steps: {161.3 s: 0, 457.8 s: 0.7452, 514.7 s: 0.7901, 893.4 s: 0.3124}}, check: true}
  pump9: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}}
  pipe10: {type: pipe, length: 21.08 m, diameter: 8.927 cm, roughness: 0.1 mm, cells: 2}
  pipe11: {type: pipe, length: 23.74 m, diameter: 5.248 cm, roughness: 0.1 mm, minor_loss: 3, cells: 2}
  source12: {type: source, head: 3.597 m, concentration: {A: 0.9483 mol/m^3}}
  valve13: {type: valve, kv: 27.38 m^3/h, check: true, characteristic: equal_percentage}
  valve14: {type: valve, kv: 54.23 m^3/h, opening: {linear: {138.5 s: 0, 397.4 s: 0.3546, 681.3 s: 0.4209, 775 s: 0}}, characteristic: quick_opening}
  sink15: {type: sink, head: 1.251 m, concentration: {A: 0.4092 mol/m^3}}
  pump16: {type: pump, flow: 22.15 L/s}
  orifice17: {type: orifice, diameter: 7.776 cm}
  pipe18: {type: pipe, length: 42.88 m, diameter: 8.675 cm, friction_factor: 0.02}
  sink19: {type: sink}
streams:
  - tank0.overflow -> sink1
  - source3 -> tank0
  - tank0 -> valve5 -> junction4
  - tank2 -> pipe6 -> sink7
  - tank2 -> valve8 -> pump9 -> tank0
  - tank0 -> pipe10 -> pipe11 -> junction4
  - source12 -> valve13 -> valve14 -> sink15
  - tank0 -> pump16 -> tank0.top
  - junction4 -> orifice17 -> pipe18 -> sink19
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank0.amount.A: tank0.amount.A
  tank2.volume: tank2.volume
  tank2.amount.A: tank2.amount.A
