# The data are BoxBOD, from Box, Hunter and Hunter, in NIST's Statistical Reference Datasets. NIST certifies
# L0 = 213.80940889 g/m^3 and k = 0.54723748542 1/d, with standard errors of 12.354515176 and 0.10455993237.
# Try:  flowsheet fit fit-oxygen-demand.yaml --out results --open
name: Oxygen demand from a bottle test
description: A fit finds the ultimate oxygen demand and its rate constant from six readings, starting far from both.

parameters:                         # the fit starts from these, NIST's poorer starting point
  L0: 1 g/m^3
  k: 1 1/d

components: {organics: {basis: mass}, used: {basis: mass}}
reactions:
  oxidation: {equation: organics -> used, k: k}

units:
  bottle: {type: cstr, volume: 300 mL, initial: {concentration: {organics: L0}}}

simulation: {end: 10 d}

outputs:
  demand: bottle.concentration.used in g/m^3

fit:
  data: fit-oxygen-demand.csv       # time, then a column named as each output that was measured
  estimate:
    L0: {min: 0}
    k: {min: 0}
