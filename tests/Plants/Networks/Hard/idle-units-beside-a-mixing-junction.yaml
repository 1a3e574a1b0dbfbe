# usual volumes in m^3: tank0=0.3395 tank1=0.04015
name: Idle units beside a mixing junction
components: {A: {density: 1000 kg/m^3}, B: {density: 844 kg/m^3}}
fluid: {model: mixture, heat_capacity: 4 kJ/(kg*K)}
units:
  tank0: {type: tank, elevation: 0.32 m, area: 0.3395 m^2, initial: {level: 2.515 m, mass_fraction: {A: 0.98, B: 0.02}, temperature: 349 K}}
  tank1: {type: tank, elevation: 0 m, area: 0.04015 m^2, initial: {level: 2.915 m, mass_fraction: {A: 1, B: 0}, temperature: 315.7 K}}
  junction2: {type: junction, elevation: 0 m}
  link0_0: {type: pipe, length: 21.58 m, diameter: 6.084 cm, hazen_williams: 120}
  link0_1: {type: pipe, length: 29.58 m, diameter: 8.451 cm, friction_factor: 0.02}
  idle0: {type: junction, elevation: 0 m}
  link1_0: {type: valve, kv: 56.75 m^3/h}
  idle1: {type: heater, heat: 0 W, open: false}
  link2_0: {type: orifice, diameter: 4.6 cm}
  idle2: {type: junction, elevation: 0 m}
  link3_0: {type: pipe, length: 7.555 m, diameter: 9.981 cm, hazen_williams: 120}
  idle3: {type: junction, elevation: 0 m}
  sink3: {type: sink, elevation: 0.4 m, pressure: 1.203 bar, mass_fraction: {A: 1, B: 0}, temperature: 332.3 K}
  link4_0: {type: pipe, length: 19.65 m, diameter: 7.492 cm, roughness: 0.1 mm}
  idle4: {type: heater, heat: 0 W, open: false}
streams:
  - tank1 -> link0_0 -> link0_1 -> idle0 -> tank0
  - junction2 -> idle1 -> link1_0 -> tank1
  - junction2 -> link2_0 -> idle2 -> tank1
  - junction2 -> idle3 -> link3_0 -> tank0
  - junction2 -> link4_0 -> idle4 -> sink3
simulation: {end: 1000 s, every: 125 s}
outputs:
  tank0.volume: tank0.volume
  tank1.volume: tank1.volume
