# At steady state the cells grow as fast as they are washed out: mu(S) = D, so S = Ks D / (mu_max - D).
# At 60 h the dilution rate is raised past the fastest possible growth, and the culture washes out.
name: Chemostat
description: Cells with Monod growth settle in a continuous bioreactor, and wash out when it is fed too fast.

parameters:
  mu_max: 0.53 1/h
  Ks: 0.12 g/L
  Y: 0.4                            # grams of cells from a gram of substrate
  V: 10 L

components: [S, X]                  # counted by mass, since their concentrations are given by mass

reactions:                          # a table of coefficients, for a reaction that has no chemical equation
  growth: {stoichiometry: {S: -1 / Y, X: 1}, rate: mu_max * S / (Ks + S) * X}

units:
  medium: {type: source, flow: {steps: {0 h: 0.3 1/h * V, 60 h: 0.7 1/h * V}}, concentration: {S: 4 g/L}}
  R: {type: cstr, volume: V, initial: {concentration: {S: 4 g/L, X: 0.05 g/L}}}
  harvest: {type: sink}

streams:
  - medium -> R -> harvest

simulation: {end: 100 h, every: 0.5 h}

outputs:
  substrate: R.concentration.S in g/L
  cells: R.concentration.X in g/L
  harvested: harvest.total.X in g
