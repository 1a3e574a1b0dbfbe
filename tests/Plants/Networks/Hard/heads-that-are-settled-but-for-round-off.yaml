# usual volumes in m^3: tank0=0.3875 tank1=2.614 tank2=0.2034
name: Heads that are settled but for round-off
components: [A, B]
reactions: {r: {equation: A -> B, rate: 0.008709 mol/(m^3*s)}}
units:
  tank0: {type: tank, shape: cone, bottom_diameter: 0.3112 m, top_diameter: 1.245 m, height: 1.7 m, elevation: 2.68 m}
  tank1: {type: tank, area: 2.614 m^2, height: 1.64 m, elevation: 0 m, initial: {level: 1.64 m, concentration: {A: 0.8664 mol/m^3}}}
  tank2: {type: tank, area: 0.2034 m^2, elevation: 0 m, ports: {side: 0.5858 m}}
  source3: {type: source, flow: 5.099 L/s, concentration: {A: 0.5675 mol/m^3}}
  junction4: {type: junction, elevation: 0.5332 m}
  orifice5: {type: orifice, diameter: 2.937 cm}
  junction6: {type: junction, elevation: 1.984 m}
  valve7: {type: valve, kv: 69.78 m^3/h, opening: {steps: {104.3 s: 0, 351.2 s: 0.8035, 656.4 s: 0, 820.7 s: 0.08871}}, check: true, characteristic: equal_percentage}
  junction8: {type: junction, elevation: -0.3625 m}
  pipe9: {type: pipe, length: 12.21 m, diameter: 12.75 cm, friction_factor: 0.02}
  valve10: {type: valve, kv: 10.14 m^3/h, opening: {steps: {47.45 s: 0, 425.8 s: 0.6225, 505 s: 0, 831 s: 0}}, check: true, characteristic: quick_opening}
  orifice11: {type: orifice, diameter: 6.663 cm}
  valve12: {type: valve, kv: 148.9 m^3/h, opening: {linear: {104.7 s: 0.09475, 376.7 s: 0.1271, 580.2 s: 0, 972.8 s: 0}}, characteristic: quick_opening}
  switch13: {type: switch, on_when: tank0.level > 0.6 m, off_when: tank0.level < 0.2 m}
  pump14: {type: pump, flow: 3.355 L/s, speed: switch13.output}
  valve15: {type: valve, kv: 88.71 m^3/h, opening: {linear: {166.3 s: 0.2654, 402 s: 0.1904, 571.1 s: 0.5777, 853.3 s: 0.3147}}, characteristic: quick_opening}
  sink16: {type: sink}
  valve17: {type: valve, kv: 302.4 m^3/h, check: true, characteristic: quick_opening}
  valve18: {type: valve, kv: 131.7 m^3/h, opening: {steps: {107.4 s: 0, 397 s: 0.08307, 623.8 s: 0.9962, 798.5 s: 0.6267}}, characteristic: equal_percentage}
  pump19: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: {steps: {173.2 s: 0, 280.3 s: 0.6458, 608.4 s: 0.9364, 820.3 s: 0.5592}}}
  pump20: {type: pump, flow: 28.03 L/s, speed: {steps: {186.6 s: 0.8176, 323.8 s: 0.9363, 593.3 s: 0.6094, 811.6 s: 0}}}
  valve21: {type: valve, kv: 16.04 m^3/h, opening: {linear: {97.19 s: 0.5692, 303.9 s: 0, 562.3 s: 0.1358, 864.8 s: 0.9511}}}
  orifice22: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
streams:
  - tank1.overflow -> tank0.top
  - source3 -> tank2
  - tank1 -> orifice5 -> junction4
  - junction4 -> valve7 -> junction6
  - tank2 -> pipe9 -> junction8
  - tank2 -> valve10 -> junction4
  - junction6 -> orifice11 -> pump14 -> valve12 -> tank2
  - tank0 -> valve15 -> sink16
  - junction8 -> valve17 -> valve18 -> pump19 -> junction4
  - tank2.side -> pump20 -> junction4
  - tank1 -> valve21 -> tank2.side
  - tank2.side -> orifice22 -> tank2.top
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank1.volume
  - tank1.amount.A
  - tank2.volume
  - tank2.amount.A
