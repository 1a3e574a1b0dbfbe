# With x = t / 10 d, lake k holds 35 kg/m^3 x^k exp(-x) / k!, so it is saltiest after 10 k days.
# The summary finds each peak and its time between the rows.
name: Three lakes
description: A spill of salt in one lake passes down a river through two more, later and weaker in each.

parameters: {lake: 1e4 m^3}
components: [salt]

units:
  river: {type: source, flow: 1000 m^3/d}
  L0: {type: cstr, volume: lake, initial: {concentration: {salt: 35 kg/m^3}}}
  L1: {type: cstr, volume: lake}
  L2: {type: cstr, volume: lake}
  sea: {type: sink}

streams:
  - river -> L0 -> L1 -> L2 -> sea

simulation: {end: 80 d, every: 0.5 d}

outputs:
  c0: L0.concentration.salt in kg/m^3
  c1: L1.concentration.salt in kg/m^3
  c2: L2.concentration.salt in kg/m^3
