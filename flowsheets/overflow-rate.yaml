# One of two ways to model an overflow; overflow-constant-volume is the other. Here the overflow has a law,
# flow = K (V - Vfull), so the tank settles at Vfull + feed / K. A large K comes close to an ideal overflow, and is stiff:
#   flowsheet run overflow-rate.yaml --set 'K=1e4 1/s'
name: Overflow by a rate law
description: A tank fills to its brim and then overflows at a rate proportional to its excess volume.

parameters: {K: 0.1 1/s}

components:
  A: {molar_mass: 18 g/mol}
  B: {molar_mass: 46 g/mol}
fluid: {model: mixture, density: 1000 kg/m^3}   # the components are the whole liquid

units:
  feed: {type: source, flow: 10 L/s, mass_fraction: {A: 0.6, B: 0.4}}
  T1: {type: tank, area: 1 m^2, height: 2 m, overflow: {rate: K}, initial: {volume: 1 m^3, mass_fraction: {A: 1}}}
  T2: {type: tank, area: 5 m^2}                 # starts empty; with no height it never fills

streams:
  - feed -> T1.top
  - T1.overflow -> T2.top

simulation: {end: 1000 s, every: 5 s}

outputs:
  V: T1.volume
  caught: T2.volume
  overflow: T1.overflow.flow in L/s
  cB: T1.concentration.B in mol/m^3
