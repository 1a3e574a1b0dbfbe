# Bequette, "Process Dynamics", chapter 4, exercise 7: when should the batch be stopped?
# The summary gives the answer, as the time of B's greatest value: 0.3778 mol/L at 0.5686 h.
name: Batch reactor
description: A turns reversibly into the product B, which decays to C, so there is a best time to stop.

components: [A, B, C]

reactions:                                  # with 'k', the rate is by mass action
  first: {equation: A <=> B, k: 2 1/h, k_reverse: 1 1/h}
  second: {equation: B -> C, k: 1.25 1/h}

units:                                      # a cstr with no streams is a batch reactor
  pot: {type: cstr, volume: 1 L, initial: {concentration: {A: 1 mol/L}}}

simulation: {end: 4 h, every: 0.02 h}

outputs:
  A: pot.concentration.A in mol/L
  B: pot.concentration.B in mol/L
  C: pot.concentration.C in mol/L
