# usual volumes in m^3: tank0=0.8149 tank1=0.5322 tank2=0.1218 tank3=0.08638
name: A heavy liquid that drains onto a light one
components: {A: {density: 1000 kg/m^3}, B: {density: 1348 kg/m^3}}
fluid: {model: mixture, heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, elevation: 0 m, area: 0.8149 m^2, initial: {level: 0.6029 m, mass_fraction: {A: 1, B: 0}, temperature: 357.4 K}}
  tank1: {type: tank, elevation: 0.37 m, area: 0.5322 m^2, initial: {level: 3.38 m, mass_fraction: {A: 1, B: 0}, temperature: 310.8 K}}
  tank2: {type: tank, elevation: 0.63 m, area: 0.1218 m^2, initial: {level: 1.502 m, mass_fraction: {A: 0.81, B: 0.19}, temperature: 280.4 K}}
  tank3: {type: tank, elevation: 2.96 m, area: 0.08638 m^2, initial: {level: 1.264 m, mass_fraction: {A: 0, B: 1}, temperature: 298.7 K}}
  link0_0: {type: orifice, coefficient: 3.583 L/(s*m), exponent: 1}
  link0_1: {type: valve, kv: 60.96 m^3/h}
  link1_0: {type: pipe, length: 22.43 m, diameter: 6.101 cm, hazen_williams: 120}
  link2_0: {type: valve, kv: 17.22 m^3/h}
  link2_1: {type: orifice, diameter: 4.432 cm}
  link3_0: {type: pipe, length: 14.05 m, diameter: 6.64 cm, hazen_williams: 120}
streams:
  - tank1 -> link0_0 -> link0_1 -> tank0
  - tank2 -> link1_0 -> tank1
  - tank3 -> link2_0 -> link2_1 -> tank2
  - tank3 -> link3_0 -> tank2
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank1.volume: tank1.volume
  tank2.volume: tank2.volume
  tank3.volume: tank3.volume
