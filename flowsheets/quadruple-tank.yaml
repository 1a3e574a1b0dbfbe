# Johansson's laboratory process. Each pump feeds one lower tank directly, and the other through an upper tank.
# While split1 + split2 < 1 it has a zero in the right half-plane:
#   flowsheet linearize quadruple-tank.yaml --inputs q1,q2
name: Quadruple tank
description: Two pumps fill four cross-coupled tanks from empty, in the setting that is hard to control.
gravity: 981 cm/s^2

parameters:
  q1: 3.15 * 3.14 cm^3/s
  q2: 3.15 * 3.29 cm^3/s
  split1: 0.43
  split2: 0.34

units:
  pump1: {type: source, flow: q1}
  pump2: {type: source, flow: q2}
  S1: {type: splitter, outlets: {low: split1, high: rest}}
  S2: {type: splitter, outlets: {low: split2, high: rest}}
  T1: {type: tank, area: 28 cm^2}
  T2: {type: tank, area: 32 cm^2}
  T3: {type: tank, area: 28 cm^2}
  T4: {type: tank, area: 32 cm^2}
  O1: &wide {type: orifice, area: 0.071 cm^2, discharge_coefficient: 1}     # &name marks a value, and *name repeats it
  O2: &narrow {type: orifice, area: 0.057 cm^2, discharge_coefficient: 1}
  O3: *wide
  O4: *narrow
  basin: {type: sink}

streams:
  - pump1 -> S1
  - pump2 -> S2
  - S1.low -> T1.top
  - S2.low -> T2.top
  - S1.high -> T4.top
  - S2.high -> T3.top
  - T3 -> O3 -> T1.top              # a top port is in air, so the lower tank does not hold the upper one back
  - T4 -> O4 -> T2.top
  - T1 -> O1 -> basin
  - T2 -> O2 -> basin

simulation: {end: 600 s, every: 4 s}

outputs:
  h1: T1.level in cm
  h2: T2.level in cm
