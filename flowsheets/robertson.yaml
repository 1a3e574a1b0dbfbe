# The problem ROBER of the Test Set for IVP Solvers (Bari). B peaks within 0.01 s, and A is still falling after 1e11 s.
# A solver that lets B go slightly negative blows up.
name: Robertson's reactions
description: Three reactions with very different speeds run for eleven decades of time, as a standard test of stiff solvers.
check_dimensions: false             # bare numbers are then SI

components: [A, B, C]

reactions:
  r1: {equation: A -> B, k: 0.04}
  r2: {equation: 2 B -> B + C, k: 3e7}
  r3: {equation: B + C -> A + C, k: 1e4}

units:
  pot: {type: cstr, volume: 1, initial: {concentration: {A: 1}}}

simulation:
  end: 1e11
  times: [0, 0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11]
  rtol: 1e-9
  atol: 1e-20                       # B ends near 1e-13

outputs:
  A: pot.concentration.A
  B: pot.concentration.B
  C: pot.concentration.C
