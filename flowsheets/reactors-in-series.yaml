# Bequette, "Process Dynamics", chapter 4, exercise 6. The reactors settle at 0.33333 and 0.09005 mol/L.
# To go straight there:  flowsheet steady reactors-in-series.yaml
name: Reactors in series
description: Two stirred reactors destroy a waste by a second-order reaction, and recover from an upset in the first.

parameters: {k: 1.5 L/(mol*h)}
components: [W]

reactions:                                  # they run wherever liquid is held
  decay: {equation: W ->, rate: k * W^2}    # in a rate, a component's name is its local concentration

units:
  waste: {type: source, flow: 100 L/h, concentration: {W: 1 mol/L}}
  R1: {type: cstr, volume: 400 L, initial: {concentration: {W: 0.3833 mol/L}}}
  R2: {type: cstr, volume: 2000 L, initial: {concentration: {W: 0.09005 mol/L}}}
  river: {type: sink}

streams:
  - waste -> R1 -> R2 -> river

simulation: {end: 20 h, every: 0.1 h}

outputs:
  c1: R1.concentration.W in mol/L
  c2: R2.concentration.W in mol/L
