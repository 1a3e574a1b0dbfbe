# usual volumes in m^3: tank0=1.62 tank2=0.7022 tank3=0.001535 tank4=0.3705 tank5=0.6971
name: A reaction in a tank a hair below empty
components: [A, B]
reactions: {r: {equation: A -> B, rate: 0.001133 mol/(m^3*s)}}
units:
  tank0: {type: tank, strapping: {0.4 m: 0.3239 m^3, 1 m: 1.62 m^3}, height: 1.33 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, ports: {side: 0.1406 m}}
  sink1: {type: sink}
  tank2: {type: tank, area: 0.7022 m^2, elevation: 0.7412 m}
  tank3: {type: tank, shape: cone, bottom_diameter: 0.01959 m, top_diameter: 0.07835 m, height: 1.09 m, overflow: {rate: 1 1/s}, elevation: 2.549 m, initial: {level: 1.09 m, concentration: {A: 0.5568 mol/m^3}}}
  tank4: {type: tank, area: 0.3705 m^2, height: 1.48 m, elevation: 0.03027 m, ports: {side: 0.3679 m}, initial: {level: 0.7302 m, concentration: {A: 0.2934 mol/m^3}}}
  tank5: {type: tank, area: 0.6971 m^2, height: 1.06 m, elevation: 0 m}
  sink6: {type: sink}
  source7: {type: source, flow: {steps: {17 s: 13.15 L/s, 343.1 s: 7.995 L/s, 563.6 s: 0, 799.6 s: 2.884 L/s}}, concentration: {A: 1.88 mol/m^3}}
  junction8: {type: junction, elevation: 1.737 m}
  orifice9: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  junction10: {type: junction, elevation: 1.032 m}
  pipe11: {type: pipe, length: 36.82 m, diameter: 5.936 cm, friction_factor: 0.02, minor_loss: 3}
  junction12: {type: junction, elevation: 0.7646 m}
  orifice13: {type: orifice, diameter: 2.736 cm}
  pump14: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}}
  pipe15: {type: pipe, length: 42.44 m, diameter: 11.99 cm, friction_factor: 0.02, minor_loss: 3}
  valve16: {type: valve, kv: 55.66 m^3/h, opening: {steps: {148.3 s: 0.1853, 303.5 s: 0, 633.9 s: 0, 892.1 s: 0.5999}}, characteristic: quick_opening}
  valve17: {type: valve, kv: 12.35 m^3/h, opening: {steps: {55.96 s: 0, 472.8 s: 0, 575.4 s: 0.2765, 796.5 s: 0.9213}}}
  pump18: {type: pump, flow: 11.96 L/s, speed: {steps: {95.82 s: 0.8902, 438.6 s: 0.633, 644.4 s: 0.7978, 917.4 s: 0}}}
  valve19: {type: valve, kv: 196.3 m^3/h, opening: {steps: {119.9 s: 0.6273, 438.5 s: 0.8555, 571.8 s: 0.5321, 903.5 s: 0.8317}}}
  pump20: {type: pump, flow: 12.72 L/s, speed: {steps: {134.3 s: 0.8901, 289 s: 0, 679.8 s: 0, 870 s: 0}}}
  sink21: {type: sink}
streams:
  - tank0.overflow -> sink1
  - tank3.overflow -> tank2.top
  - tank4.overflow -> tank3.top
  - tank5.overflow -> sink6
  - source7 -> tank4.top
  - tank4.side -> orifice9 -> junction8
  - tank3 -> pipe11 -> junction10
  - tank4 -> orifice13 -> junction12
  - junction12 -> pump14 -> tank3
  - tank2 -> pipe15 -> valve16 -> valve17 -> tank0
  - junction10 -> pump18 -> junction12
  - junction8 -> valve19 -> pump20 -> sink21
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
  - tank4.volume
  - tank4.amount.A
  - tank5.volume
  - tank5.amount.A
