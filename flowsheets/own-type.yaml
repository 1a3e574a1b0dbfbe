# A type of your own is either a small flowsheet or a set of equations. Each use may override its parameters.
# At steady state the train leaves 1 / ((1 + 1) (1 + 3)) of A, and the bed takes 80 % of that at first, less as it loads.
name: Types of your own
description: A two-reactor train built from other units feeds a guard bed that is written as equations.

components: [A, B]
reactions:
  r: {equation: A -> B, k: 0.1 1/s}

types:
  train:                            # a flowsheet, whose ports are units of type inlet and outlet
    parameters: {first: 10 L, second: 10 L}
    units:
      in: {type: inlet}
      R1: {type: cstr, volume: first}
      R2: {type: cstr, volume: second}
      out: {type: outlet}
    streams: [in -> R1 -> R2 -> out]

  guard_bed:                        # equations, which must give the outlet's flow and composition
    parameters: {capacity: 1 mol, efficiency: 0.8}
    inlets: [in]
    outlets: [out]
    variables: {load: 0 mol}
    holds: {A: load}                # what the balance counts as inside; if the equations leak, it says so
    equations:
      - out.flow = in.flow
      - out.concentration.A = in.concentration.A * (1 - efficiency * (1 - load / capacity))
      - out.concentration.B = in.concentration.B
      - der(load) = in.flow * (in.concentration.A - out.concentration.A)

units:
  feed: {type: source, flow: 1 L/s, concentration: {A: 100 mol/m^3}}
  reactors: {type: train, second: 30 L}
  bed: {type: guard_bed, capacity: 2 mol}
  product: {type: sink}

streams:
  - feed -> reactors -> bed -> product

simulation: {end: 600 s, every: 2 s}

outputs:
  after_first: reactors.R1.concentration.A      # a variable inside a type has a dotted name
  after_train: reactors.R2.concentration.A
  after_bed: product.concentration.A
  load: bed.load
