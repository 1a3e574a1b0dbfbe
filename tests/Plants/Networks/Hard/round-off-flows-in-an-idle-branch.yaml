# usual volumes in m^3: tank0=2.817 tank2=0.178
name: Round-off flows in an idle branch
components: [A, B]
fluid: {heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, shape: cone, bottom_diameter: 0.8392 m, top_diameter: 3.357 m, height: 1.93 m, elevation: 2.576 m, initial: {level: 0.5257 m, concentration: {A: 0.5962 mol/m^3}, temperature: 356.4 K}}
  sink1: {type: sink}
  tank2: {type: tank, shape: cone, bottom_diameter: 0.2109 m, top_diameter: 0.8438 m, height: 1.21 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, ports: {side: 0.3267 m}}
  sink3: {type: sink}
  source4: {type: source, flow: {steps: {99.78 s: 14.76 L/s, 438.6 s: 0, 593.7 s: 13.75 L/s, 861.4 s: 13.65 L/s}}, concentration: {A: 0.3833 mol/m^3}, temperature: 335.8 K}
  source5: {type: source, flow: 7.867 L/s, concentration: {A: 1.657 mol/m^3}, temperature: 344.3 K}
  junction6: {type: junction, elevation: 1.929 m}
  valve7: {type: valve, kv: 23.41 m^3/h, opening: {linear: {9.113 s: 0.105, 290.8 s: 0, 530.5 s: 0.3144, 776.3 s: 0}}}
  valve8: {type: valve, kv: 210.5 m^3/h, opening: {steps: {149.4 s: 0.2743, 447.2 s: 0.2223, 724 s: 0.8688, 779 s: 0.5009}}, characteristic: quick_opening}
  valve9: {type: valve, kv: 223.8 m^3/h, characteristic: equal_percentage}
  sink10: {type: sink}
  pump11: {type: pump, flow: 3.889 L/s}
  sink12: {type: sink}
  pump13: {type: pump, flow: 29.75 L/s}
  orifice14: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  pipe15: {type: pipe, length: 2.438 m, diameter: 12.73 cm, friction_factor: 0.02}
  orifice16: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  cstr17: {type: cstr, volume: 0.01025 m^3, initial: {concentration: {A: 0.4421 mol/m^3}, temperature: 333.5 K}}
  separator18: {type: separator, outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}}
  sink19: {type: sink}
  pipe20: {type: pipe, length: 5.749 m, diameter: 11.98 cm, roughness: 0.1 mm, minor_loss: 3}
  sink21: {type: sink}
  source22: {type: source, head: 0.08971 m, concentration: {A: 1.235 mol/m^3}, temperature: 342.6 K}
  orifice23: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  pump24: {type: pump, flow: 3.37 L/s, speed: {steps: {161.6 s: 0.9955, 419.5 s: 0.5817, 581 s: 0.7864, 814.3 s: 0.9541}}}
streams:
  - tank0.overflow -> sink1
  - tank2.overflow -> sink3
  - source4 -> tank0
  - source5 -> tank0.top
  - tank0 -> valve7 -> junction6
  - tank2 -> valve8 -> valve9 -> sink10
  - junction6 -> pump11 -> sink12
  - tank0 -> pump13 -> tank2
  - cstr17 -> separator18
  - separator18.a -> sink19
  - separator18.b -> tank2.top
  - junction6 -> orifice14 -> pipe15 -> orifice16 -> cstr17
  - tank2.side -> pipe20 -> sink21
  - source22 -> pump24 -> orifice23 -> tank2
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
