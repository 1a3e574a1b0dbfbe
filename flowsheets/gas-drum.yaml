# Bequette, "Process Dynamics", chapter 4, exercise 4. The outlet passes 2 mol/min at a drop of 3 atm,
# so to pass the new feed of 3 mol/min the drum must rise to 6.5 atm.
name: Gas surge drum
description: The pressure and composition in a drum of hydrogen and methane follow a change of feed.

components:
  H2: {molar_mass: 2.016 g/mol}
  CH4: {molar_mass: 16.04 g/mol}
fluid: {model: gas, temperature: 31.5 degC}   # ideal, unless van_der_waals: {a, b} is given

units:
  feed: {type: source, flow: 3 mol/min, mole_fraction: {H2: 0.5, CH4: 0.5}}
  D: {type: drum, volume: 100 L, initial: {pressure: 5 atm, mole_fraction: {H2: 0.75, CH4: 0.25}}}
  O: {type: orifice, coefficient: 2 mol/min / 3 atm, exponent: 1}
  header: {type: sink, pressure: 2 atm}       # pressures are absolute, except in barg and psig

streams:
  - feed -> D -> O -> header

simulation: {end: 60 min, every: 0.25 min}

outputs:
  p: D.pressure in atm
  methane: D.mole_fraction.CH4
  outflow: O.flow in mol/min
