# usual volumes in m^3: tank0=0.3064 tank1=0.09554 tank2=0.8408 tank3=0.5427
name: A light trace in a dry tank over heavy liquid
components: {A: {density: 1000 kg/m^3}, B: {density: 687 kg/m^3}}
fluid: {model: mixture, heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, elevation: 0.35 m, area: 0.3064 m^2, initial: {level: 0.8544 m, mass_fraction: {A: 1, B: 0}, temperature: 299.8 K}}
  tank1: {type: tank, elevation: 2.97 m, area: 0.09554 m^2, initial: {level: 1.49 m, mass_fraction: {A: 0.38, B: 0.62}, temperature: 336.1 K}}
  tank2: {type: tank, elevation: 0.28 m, area: 0.8408 m^2, initial: {level: 3.293 m, mass_fraction: {A: 0.83, B: 0.17}, temperature: 304.6 K}}
  tank3: {type: tank, elevation: 0.56 m, area: 0.5427 m^2, initial: {level: 2.948 m, mass_fraction: {A: 0.99, B: 0.01}, temperature: 344.5 K}}
  junction4: {type: junction, elevation: 0.19 m}
  junction5: {type: junction, elevation: 0.99 m}
  link0_0: {type: pipe, length: 20.97 m, diameter: 6.837 cm, roughness: 0.1 mm}
  link1_0: {type: orifice, diameter: 3.386 cm}
  link2_0: {type: orifice, diameter: 5.799 cm}
  link3_0: {type: valve, kv: 51.43 m^3/h}
  link4_0: {type: orifice, coefficient: 2.517 L/(s*m), exponent: 1}
  link4_1: {type: orifice, coefficient: 5.292 L/(s*m), exponent: 1}
streams:
  - tank1 -> link0_0 -> tank0
  - tank2 -> link1_0 -> tank0
  - tank3 -> link2_0 -> tank2
  - junction4 -> link3_0 -> tank0
  - junction5 -> link4_0 -> link4_1 -> tank0
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank1.volume: tank1.volume
  tank2.volume: tank2.volume
  tank3.volume: tank3.volume
