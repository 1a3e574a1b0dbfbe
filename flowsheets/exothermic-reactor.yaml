# The reactor of Henson and Seborg. With coolant at 305 K it ignites, burns out its reactant, cools, and ignites again.
# At 300 K it has three steady states:
#   flowsheet steady exothermic-reactor.yaml --all --set 'coolant=300 K'
name: Exothermic stirred tank
description: A cooled reactor with an Arrhenius rate ignites and falls into a cycle of runaway and recovery.

parameters: {coolant: 305 K}
components: [A, B]
fluid: {density: 1000 g/L, heat_capacity: 0.239 J/(g*K)}    # a heat capacity turns the energy balances on

reactions:
  r: {equation: A -> B, k: 7.2e10 1/min, activation_energy: 8750 K * gas_constant, enthalpy: -50 kJ/mol}

units:
  feed: {type: source, flow: 100 L/min, temperature: 350 K, concentration: {A: 1 mol/L}}
  R:
    type: cstr
    volume: 100 L
    jacket: {ua: 5e4 J/(min*K), temperature: coolant}
    initial: {temperature: 330 K, concentration: {A: 0.8 mol/L}}
  product: {type: sink}

streams:
  - feed -> R -> product

simulation: {end: 10 min, every: 0.01 min, rtol: 1e-8}      # errors in the time of each ignition add up

outputs:
  T: R.temperature
  c: R.concentration.A in mol/L
