# usual volumes in m^3: tank0=0.3251 tank1=3.94 tank3=0.1125 tank4=0.2821
name: A dry tank before a network
components: [A, B]
reactions: {r: {equation: A -> B, k: 0.007184 1/s}}
units:
  tank0: {type: tank, area: 0.3251 m^2, elevation: 1.676 m, initial: {level: 0.39 m, concentration: {A: 0.2764 mol/m^3}}}
  tank1: {type: tank, shape: sphere, diameter: 1.99 m, height: 1.99 m, overflow: {weir_width: 0.3 m}, elevation: 2.882 m, initial: {level: 0.7611 m, concentration: {A: 1.773 mol/m^3}}}
  sink2: {type: sink}
  tank3: {type: tank, area: 0.1125 m^2, elevation: 0 m, initial: {level: 0.07466 m, concentration: {A: 1.942 mol/m^3}}}
  tank4: {type: tank, area: 0.2821 m^2, height: 1.45 m, overflow: {weir_width: 0.3 m}, elevation: 0 m}
  source5: {type: source, flow: {linear: {78.09 s: 1.228 L/s, 451.6 s: 6.208 L/s, 689.3 s: 9.277 L/s, 751.2 s: 9.863 L/s}}, concentration: {A: 0.6227 mol/m^3}}
  source6: {type: source, flow: {linear: {118.9 s: 0, 354.4 s: 0, 533.2 s: 0, 936.6 s: 0}}, concentration: {A: 1.473 mol/m^3}}
  junction7: {type: junction, elevation: 0.6573 m}
  orifice8: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  junction9: {type: junction, elevation: -0.6764 m}
  valve10: {type: valve, kv: 32.51 m^3/h, characteristic: quick_opening}
  orifice11: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  valve12: {type: valve, kv: 156.3 m^3/h, opening: {linear: {100.4 s: 0, 445.4 s: 0, 688.5 s: 0.1134, 828.2 s: 0.1628}}, check: true}
  pump13: {type: pump, flow: 27.33 L/s}
  valve14: {type: valve, kv: 95.53 m^3/h, opening: {steps: {162.9 s: 0.4097, 379.8 s: 0.1579, 698.8 s: 0.1511, 876.5 s: 0.07881}}, check: true, characteristic: equal_percentage}
  valve15: {type: valve, kv: 25.93 m^3/h, opening: {steps: {204.5 s: 0.2461, 313.4 s: 0.4143, 582.9 s: 0.5394, 971.7 s: 0.73}}, characteristic: equal_percentage}
  sink16: {type: sink, head: 0.8185 m, concentration: {A: 0.8137 mol/m^3}}
  orifice17: {type: orifice, diameter: 7.383 cm}
  valve18: {type: valve, kv: 18.8 m^3/h, opening: {linear: {196.7 s: 0.3075, 310.1 s: 0.4816, 598 s: 0.2513, 842.6 s: 0.3329}}, characteristic: quick_opening}
  pipe19: {type: pipe, length: 45.1 m, diameter: 13.01 cm, friction_factor: 0.02}
  pump20: {type: pump, head: 3.775 m - 2e4 s^2/m^5 * flow^2, speed: {steps: {92.93 s: 0, 334.2 s: 0, 550.5 s: 0.9694, 804.9 s: 0.9755}}}
  cstr21: {type: cstr, volume: 0.1708 m^3, initial: {concentration: {A: 1.678 mol/m^3}}}
  separator22: {type: separator, outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}}
  sink23: {type: sink}
streams:
  - tank1.overflow -> sink2
  - tank4.overflow -> tank0.top
  - source5 -> tank4
  - source6 -> tank3
  - tank4 -> orifice8 -> junction7
  - junction7 -> valve10 -> junction9
  - tank1 -> pump13 -> orifice11 -> valve12 -> tank0
  - tank4 -> valve14 -> valve15 -> sink16
  - junction9 -> orifice17 -> valve18 -> pipe19 -> tank0.top
  - cstr21 -> separator22
  - separator22.a -> sink23
  - separator22.b -> tank4.top
  - tank1 -> pump20 -> cstr21
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank1.volume
  - tank1.amount.A
  - tank3.volume
  - tank3.amount.A
  - tank4.volume
  - tank4.amount.A
