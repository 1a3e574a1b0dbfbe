# usual volumes in m^3: tank0=1.533
name: A circuit whose feed dies away
components: [A, B]
units:
  tank0: {type: tank, area: 1.533 m^2, height: 1.02 m, elevation: 0 m}
  sink1: {type: sink}
  source2: {type: source, flow: {linear: {111.4 s: 7.1 L/s, 410.4 s: 0, 504.1 s: 11.52 L/s, 804.6 s: 2.392 L/s}}, concentration: {A: 0.6453 mol/m^3}}
  junction3: {type: junction, elevation: 0.8883 m}
  pipe4: {type: pipe, length: 21.63 m, diameter: 11.9 cm, hazen_williams: 120, minor_loss: 3}
  junction5: {type: junction, elevation: -0.321 m}
  valve6: {type: valve, kv: 63.5 m^3/h, check: true, characteristic: quick_opening}
  junction7: {type: junction, elevation: -0.6163 m}
  pipe8: {type: pipe, length: 8.064 m, diameter: 5.543 cm, roughness: 0.1 mm}
  valve9: {type: valve, kv: 87.02 m^3/h, opening: {steps: {222.9 s: 0, 329.4 s: 0.3531, 716.4 s: 0, 913.1 s: 0.1021}}}
  orifice10: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  valve11: {type: valve, kv: 34.14 m^3/h, opening: {linear: {218.6 s: 0.7498, 278.3 s: 0.4761, 586.1 s: 0.7108, 750.9 s: 0.3606}}, characteristic: equal_percentage}
  orifice12: {type: orifice, diameter: 6.925 cm}
  pump13: {type: pump, head: 1.638 m - 2e4 s^2/m^5 * flow^2}
  pump14: {type: pump, flow: 24.13 L/s}
  pump15: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}}
  sink16: {type: sink, head: 1.745 m, concentration: {A: 1.784 mol/m^3}}
  orifice17: {type: orifice, diameter: 6.417 cm}
  valve18: {type: valve, kv: 274 m^3/h, opening: {linear: {157.4 s: 0.1779, 363.1 s: 0.7234, 620.4 s: 0.4699, 903.3 s: 0.3622}}, check: true, characteristic: quick_opening}
  sink19: {type: sink, head: 2.817 m, concentration: {A: 1.137 mol/m^3}}
streams:
  - tank0.overflow -> sink1
  - source2 -> tank0
  - tank0 -> pipe4 -> junction3
  - junction3 -> valve6 -> junction5
  - junction5 -> pipe8 -> junction7
  - junction7 -> valve9 -> orifice10 -> valve11 -> tank0.top
  - junction5 -> orifice12 -> pump13 -> tank0
  - junction3 -> pump14 -> junction7
  - junction3 -> pump15 -> sink16
  - junction5 -> orifice17 -> junction7
  - junction5 -> valve18 -> sink19
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
