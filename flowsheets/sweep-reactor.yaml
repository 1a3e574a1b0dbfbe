# Two sizes of reactor, each tried with 200 draws of an uncertain rate constant and feed: 400 cases.
# A case settles at left = 1 / (1 + k size / flow) mol/L.
# Try:  flowsheet sweep sweep-reactor.yaml --out results --open
name: Sizing a reactor under uncertainty
description: A sweep shows how much reactant gets through two sizes of reactor when the rate constant and the feed are not known exactly.

parameters:                         # 'run' uses these values; 'sweep' replaces those that it varies
  size: 2 m^3
  k: 3 1/h

components: [A, B]
reactions:
  conversion: {equation: A -> B, k: k}

units:
  feed: {type: source, flow: 1 m^3/h, concentration: {A: 1 mol/L}}
  reactor: {type: cstr, volume: size}
  product: {type: sink}

streams:
  - feed -> reactor -> product

simulation: {end: 8 h}

outputs:
  left: reactor.concentration.A in mol/L
  made: product.total.B in kmol

sweep:
  vary:
    size: [2 m^3, 4 m^3]                                    # lists and ranges make a grid
    k: {lognormal: {mean: 3 1/h, sd: 0.6 1/h}}              # distributions are sampled at each point of it
    feed.flow: {uniform: {min: 0.8 m^3/h, max: 1.2 m^3/h}}  # a unit's field needs no parameter
  samples: 200
  seed: 1                           # the same seed gives the same cases
