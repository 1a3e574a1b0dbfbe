# usual volumes in m^3: tank0=1.882 tank1=1.289e-05 tank2=0.007936 tank3=0.1704 tank4=0.2191
name: A check valve between levels that have met
components: [A, B]
fluid: {heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, area: 1.882 m^2, height: 0.97 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, initial: {level: 0.2697 m, concentration: {A: 0.5893 mol/m^3}, temperature: 303.6 K}}
  tank1: {type: tank, area: 1.289e-05 m^2, height: 1.83 m, overflow: {weir_width: 0.3 m}, elevation: 2.315 m, initial: {level: 1.83 m, concentration: {A: 1.734 mol/m^3}, temperature: 330.6 K}}
  tank2: {type: tank, area: 0.007936 m^2, height: 1.31 m, elevation: 0 m}
  tank3: {type: tank, area: 0.1704 m^2, height: 1.05 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, initial: {level: 0.2961 m, concentration: {A: 0.596 mol/m^3}, temperature: 357.9 K}}
  tank4: {type: tank, shape: cone, bottom_diameter: 0.2341 m, top_diameter: 0.9363 m, height: 1.98 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, initial: {level: 0.7877 m, concentration: {A: 0.4098 mol/m^3}, temperature: 347.8 K}}
  source5: {type: source, flow: {steps: {195.4 s: 3.134 L/s, 369 s: 1.773 L/s, 542.1 s: 7.675 L/s, 814.9 s: 10.35 L/s}}, concentration: {A: 0.9484 mol/m^3}, temperature: 344.7 K}
  junction6: {type: junction, elevation: 1.355 m}
  pipe7: {type: pipe, length: 10.75 m, diameter: 7.066 cm, friction_factor: 0.02, minor_loss: 3}
  junction8: {type: junction, elevation: -0.379 m}
  orifice9: {type: orifice, diameter: 7.744 cm}
  valve10: {type: valve, kv: 177.6 m^3/h, check: true}
  orifice11: {type: orifice, diameter: 6.299 cm}
  orifice12: {type: orifice, diameter: 3.418 cm}
  orifice13: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
streams:
  - tank1.overflow -> tank0.top
  - tank2.overflow -> tank0.top
  - tank3.overflow -> tank0.top
  - tank4.overflow -> tank3.top
  - source5 -> tank1
  - tank2 -> pipe7 -> junction6
  - junction6 -> orifice9 -> junction8
  - tank0 -> valve10 -> junction8
  - tank1 -> orifice11 -> orifice12 -> orifice13 -> tank4.top
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank1.volume
  - tank1.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
  - tank4.volume
  - tank4.amount.A
