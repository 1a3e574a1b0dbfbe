# The benchmark of Klatt and Engell: cyclopentadiene (A) gives cyclopentenol (B), and two by-products.
# It settles at its known operating point: 1.09 mol/L of B at 114.2 degC, with the jacket at 112.9 degC.
name: Van de Vusse reactor
description: Series and parallel reactions run in a stirred tank whose cooling jacket has a heat balance of its own.

parameters: {throughput: 141.9 L/h, cooling: -1113.5 kJ/h}
components: [A, B, C, D]
fluid: {density: 0.9342 kg/L, heat_capacity: 3.01 kJ/(kg*K)}

reactions:                          # 'temperature' is that of the vessel; an enthalpy is per unit of the rate
  r1: {equation: A -> B, k: 1.287e12 1/h * exp(-9758.3 K / temperature), enthalpy: 4.2 kJ/mol}
  r2: {equation: B -> C, k: 1.287e12 1/h * exp(-9758.3 K / temperature), enthalpy: -11 kJ/mol}
  r3: {equation: A -> 0.5 D, rate: 9.043e9 L/(mol*h) * exp(-8560 K / temperature) * A^2, enthalpy: -41.85 kJ/mol}

units:
  feed: {type: source, flow: throughput, temperature: 104.9 degC, concentration: {A: 5.1 mol/L}}
  R:
    type: cstr
    volume: 10 L
    jacket:
      ua: 4032 kJ/(h*m^2*K) * 0.215 m^2
      heat_capacity: 5 kg * 2 kJ/(kg*K)
      heat: cooling
      initial: {temperature: 100 degC}
    initial: {temperature: 100 degC, concentration: {A: 1 mol/L, B: 0.5 mol/L}}
  product: {type: sink}

streams:
  - feed -> R -> product

simulation: {end: 90 min, every: 0.5 min}

outputs:
  A: R.concentration.A in mol/L
  B: R.concentration.B in mol/L
  T: R.temperature in degC
  jacket: R.jacket.temperature in degC
