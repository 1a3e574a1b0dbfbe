# The smallest useful plant. Its exact solution is c = 35 g/L exp(-t / 1000 min).
# See what a coarse textbook method makes of it:  flowsheet run washout.yaml --method euler --step '900 min'
name: Salt washed out of a stirred tank
description: Fresh water flushes the salt from a well-mixed tank, with a time constant of volume over flow.

components: [salt]

units:
  water: {type: source, flow: 1 L/min}      # a component that is left out is zero
  R: {type: cstr, volume: 1000 L, initial: {concentration: {salt: 35 g/L}}}
  drain: {type: sink}

streams:
  - water -> R -> drain                     # a cstr is always full, which settles its outflow

simulation: {end: 4500 min, every: 30 min}  # time is reported in the unit of 'end'

outputs:
  c: R.concentration.salt in g/L
  washed_out: drain.total.salt in kg        # a sink counts what reaches it
