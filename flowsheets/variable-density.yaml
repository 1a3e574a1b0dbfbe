# "Outflow equals inflow" holds only while volumes add. Water and alcohol shrink as they mix, so this full vessel
# at first gives only 8.85 L/s for the 10 L/s that it takes. Mass is conserved; volume is not.
name: Variable density
description: Alcohol displaces water from a full vessel, and the outflow differs from the inflow while they mix.

components:
  water: {molar_mass: 18 g/mol}
  alcohol: {molar_mass: 46 g/mol}
fluid:
  model: mixture
  density: (998 - 120 * mass_fraction.alcohol - 90 * mass_fraction.alcohol^2) * 1 kg/m^3

units:
  feed: {type: source, flow: 10 L/s, mass_fraction: {alcohol: 1}}
  R: {type: cstr, volume: 2 m^3, initial: {mass_fraction: {water: 1}}}
  drain: {type: sink}

streams:
  - feed -> R -> drain

simulation: {end: 1000 s, every: 5 s}

outputs:
  alcohol: R.mass_fraction.alcohol
  inflow: feed.flow in L/s
  outflow: R.flow in L/s
  density: R.density
