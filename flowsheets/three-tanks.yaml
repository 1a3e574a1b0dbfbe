# Shacham, Brauner, Ashurst and Cutlip, "Can I trust this software package?", use this plant to test simulators.
# Their Table 2 has h1 = 1.854328 m and h3 = 1.221394 m at 2400 s, and a least q5 of 0.0971087 m^3/s.
# Try:  flowsheet verify three-tanks.yaml
name: Three interacting tanks
description: Three tanks of different shapes drain through each other, and a small step in the last feed backs up through all of them.
gravity: 9.81 m/s^2                 # the paper's value; the default is 9.80665 m/s^2

parameters:                         # change one with --set 'opening=0.02 m^2'
  opening: pi / 100 * 1 m^2

units:
  feed1: {type: source, flow: 0.05 m^3/s}
  feed2: {type: source, flow: 0.05 m^3/s}
  feed3: {type: source, flow: {steps: {0 s: 0.05 m^3/s, 50 s: 0.055 m^3/s}}}

  # A tank has a named shape, or an area that is any expression in its level.
  T1: {type: tank, shape: cone, bottom_diameter: 1 m, top_diameter: 4 m, height: 4 m, initial: {level: 1.807 m}}
  T2: {type: tank, area: pi * exp(2 * level / 1 m) * 1 m^2, height: 2.5 m, initial: {level: 1.68 m}}
  T3: {type: tank, area: level^2, height: 2.5 m, initial: {level: 1.162 m}}

  # flow = Cd area sqrt(2 g dh), where dh is the difference between the levels on the two sides.
  O1: {type: orifice, area: opening, discharge_coefficient: 1}
  O2: {type: orifice, area: opening, discharge_coefficient: 1}
  O3: {type: orifice, area: opening, discharge_coefficient: 1}
  drain: {type: sink}

streams:
  - feed1 -> T1 -> O1 -> T2 -> O2 -> T3 -> O3 -> drain
  - feed2 -> T2
  - feed3 -> T3

simulation: {end: 3600 s, every: 10 s}

outputs:                            # in SI, unless 'in UNIT' follows
  h1: T1.level
  h2: T2.level
  h3: T3.level
  q5: O2.flow                       # dips after the step, as T3 rises faster than T2
  slope: der(T3.level)
