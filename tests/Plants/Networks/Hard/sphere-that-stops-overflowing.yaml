# usual volumes in m^3: tank0=1.677 tank2=1.209 tank3=0.2534 tank5=1.654
name: A sphere that stops overflowing
components: [A, B]
units:
  tank0: {type: tank, area: 1.677 m^2, height: 0.89 m, elevation: 0 m, initial: {level: 0.5281 m, concentration: {A: 0.4093 mol/m^3}}}
  sink1: {type: sink}
  tank2: {type: tank, area: 1.209 m^2, elevation: 0.7272 m}
  tank3: {type: tank, area: 0.2534 m^2, height: 0.88 m, overflow: {rate: 1 1/s}, elevation: 0 m, initial: {level: 0.5053 m, concentration: {A: 0.2438 mol/m^3}}}
  sink4: {type: sink}
  tank5: {type: tank, shape: sphere, diameter: 1.49 m, height: 1.49 m, elevation: 0 m, initial: {level: 0.174 m, concentration: {A: 0.6404 mol/m^3}}}
  source6: {type: source, flow: {linear: {149.1 s: 0, 472.4 s: 11.55 L/s, 613.5 s: 14.49 L/s, 848.5 s: 0}}, concentration: {A: 1.109 mol/m^3}}
  source7: {type: source, flow: {linear: {110.4 s: 0, 293.5 s: 12.23 L/s, 661.6 s: 0, 935.3 s: 12.19 L/s}}, concentration: {A: 1.539 mol/m^3}}
  junction8: {type: junction, elevation: -0.5041 m}
  orifice9: {type: orifice, diameter: 6.494 cm}
  junction10: {type: junction, elevation: 1.516 m}
  pipe11: {type: pipe, length: 45.26 m, diameter: 5.914 cm, hazen_williams: 120}
  valve12: {type: valve, kv: 105.4 m^3/h, characteristic: equal_percentage}
  orifice13: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  valve14: {type: valve, kv: 13.23 m^3/h, opening: {steps: {137.8 s: 0.5704, 270.7 s: 0.4023, 597.4 s: 0.9186, 974.4 s: 0.8168}}}
  sink15: {type: sink}
  orifice16: {type: orifice, diameter: 3.835 cm}
  orifice17: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  valve18: {type: valve, kv: 161 m^3/h, characteristic: quick_opening}
  valve19: {type: valve, kv: 112.4 m^3/h, opening: {linear: {34.09 s: 0, 361.9 s: 0.2714, 633.5 s: 0.4743, 858.2 s: 0}}, characteristic: equal_percentage}
  pipe20: {type: pipe, length: 15.8 m, diameter: 11.22 cm, roughness: 0.1 mm}
  valve21: {type: valve, kv: 11.19 m^3/h, characteristic: equal_percentage}
  sink22: {type: sink, head: 1.446 m, concentration: {A: 0.847 mol/m^3}}
streams:
  - tank0.overflow -> sink1
  - tank3.overflow -> sink4
  - source6 -> tank0.top
  - source7 -> tank5.top
  - tank3 -> orifice9 -> junction8
  - tank5 -> pipe11 -> junction10
  - tank5 -> valve12 -> orifice13 -> valve14 -> sink15
  - junction8 -> orifice16 -> orifice17 -> tank2
  - junction10 -> valve18 -> tank5
  - tank0 -> valve19 -> pipe20 -> valve21 -> sink22
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
  - tank5.volume
  - tank5.amount.A
