# No law gives the flow from T1 to T2. An assumption takes its place: the volume stays constant.
# That is a system of index 2, and the simulator differentiates the assumption to find the flow. To see how:
#   flowsheet check overflow-constant-volume.yaml
name: Overflow at constant volume
description: A tank is assumed to stay full, and its outflow is whatever that takes.

components:
  A: {molar_mass: 18 g/mol}
  B: {molar_mass: 46 g/mol}
fluid: {model: mixture, density: 1000 kg/m^3}

units:
  feed: {type: source, flow: {steps: {0 s: 10 L/s, 200 s: 5 L/s}}, mass_fraction: {A: 0.6, B: 0.4}}
  T1: {type: tank, area: 1 m^2, initial: {mass_fraction: {A: 1}}}   # the constraint settles the initial volume too
  T2: {type: tank, area: 5 m^2}

streams:
  - feed -> T1 -> T2.top

constraints:
  - T1.volume = 2 m^3

simulation: {end: 1000 s, every: 5 s}

outputs:
  V: T1.volume
  outflow: T1.outflow in L/s
  wB: T1.mass_fraction.B
