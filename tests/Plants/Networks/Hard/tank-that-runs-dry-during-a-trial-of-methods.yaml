# usual volumes in m^3: tank0=0.00538 tank1=1.205
name: A tank that runs dry during a trial of methods
components: [A, B]
reactions: {r: {equation: A -> B, rate: 0.006758 mol/(m^3*s)}}
units:
  tank0: {type: tank, shape: cone, bottom_diameter: 0.03668 m, top_diameter: 0.1467 m, height: 1.12 m, elevation: 2.775 m}
  tank1: {type: tank, area: 1.205 m^2, height: 1.16 m, elevation: 0.4657 m, initial: {level: 0.6318 m, concentration: {A: 1.695 mol/m^3}}}
  source2: {type: source, flow: {steps: {40.41 s: 11.82 L/s, 372.9 s: 1.023 L/s, 588 s: 9.343 L/s, 947.4 s: 2.323 L/s}}, concentration: {A: 0.9244 mol/m^3}}
  lag3: {type: lag, input: tank1.level, time: 5 s}
  pid4: {type: pid, measure: lag3.output, setpoint: 0.6 m, gain: 20 L/(s*m), integral_time: 100 s, min: 0, max: 4.449 L/s}
  source5: {type: source, flow: pid4.output, concentration: {A: 1.246 mol/m^3}}
  junction6: {type: junction, elevation: -0.6865 m}
  valve7: {type: valve, kv: 38.78 m^3/h}
  junction8: {type: junction, elevation: -0.4944 m}
  orifice9: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  pump10: {type: pump, flow: 5.018 L/s}
  valve11: {type: valve, kv: 164 m^3/h, opening: {steps: {6.2 s: 0, 363.6 s: 0, 534.7 s: 0.9981, 781.1 s: 0.7946}}, characteristic: quick_opening}
  pipe12: {type: pipe, length: 44.71 m, diameter: 13.1 cm, roughness: 0.1 mm}
  valve13: {type: valve, kv: 109.2 m^3/h, opening: {steps: {203.6 s: 0, 403.1 s: 0.4388, 511.9 s: 0.5834, 969.2 s: 0.5509}}}
  sink14: {type: sink}
  pump15: {type: pump, flow: 4.806 L/s}
  valve16: {type: valve, kv: 39.82 m^3/h, opening: {steps: {81.63 s: 0.2845, 337.7 s: 0.393, 507.4 s: 0.2799, 848.4 s: 0.9273}}, characteristic: quick_opening}
  pump17: {type: pump, flow: 10.77 L/s}
  orifice18: {type: orifice, diameter: 6.465 cm}
  sink19: {type: sink, head: 0.7743 m, concentration: {A: 1.536 mol/m^3}}
  pump20: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: {steps: {218.9 s: 0.5407, 347.3 s: 0, 571.7 s: 0.5678, 773.7 s: 0}}}
  sink21: {type: sink, head: 0.3737 m, concentration: {A: 0.8893 mol/m^3}}
streams:
  - tank1.overflow -> tank0.top
  - source2 -> tank0.top
  - source5 -> tank1
  - tank1 -> valve7 -> junction6
  - tank1 -> orifice9 -> junction8
  - junction8 -> pump10 -> junction6
  - junction8 -> valve11 -> pipe12 -> valve13 -> sink14
  - junction8 -> pump15 -> tank0
  - junction8 -> valve16 -> pump17 -> tank1
  - tank0 -> orifice18 -> sink19
  - tank0 -> pump20 -> sink21
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank0.amount.A: tank0.amount.A
  tank1.volume: tank1.volume
  tank1.amount.A: tank1.amount.A
