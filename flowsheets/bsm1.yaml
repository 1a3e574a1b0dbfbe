# The IWA Task Group's benchmark plant. The influent has the benchmark's constant composition, and a made-up daily
# cycle of flow. For the steady state under its constant influent:
#   flowsheet run bsm1.yaml --set swing=0 --set 'simulation.end=200 d'
name: Benchmark Simulation Model no. 1
description: An activated-sludge plant of five reactors and a settler removes nitrogen, under oxygen and nitrate control.

# S_ is dissolved and X_ particulate: inerts (I, P), substrate (S), heterotrophs (BH), autotrophs (BA), oxygen (O),
# nitrate (NO), ammonium (NH), organic nitrogen (ND) and alkalinity (ALK).
components: [S_I, S_S, X_I, X_S, X_BH, X_BA, X_P, S_O, S_NO, S_NH, S_ND, X_ND, S_ALK]

parameters:
  swing: 0.25                       # of the made-up daily cycle in the sewer's flow
  Y_H: 0.67
  Y_A: 0.24
  f_P: 0.08
  i_XB: 0.08
  i_XP: 0.06
  K_S: 10 g/m^3
  K_OH: 0.2 g/m^3
  K_NO: 0.5 g/m^3
  K_NH: 1 g/m^3
  K_OA: 0.4 g/m^3
  N: 14 g/mol                       # joins nitrogen, counted by mass, to alkalinity, counted in moles

reactions:                          # Activated Sludge Model no. 1
  aerobic_growth:
    stoichiometry: {S_S: -1 / Y_H, X_BH: 1, S_O: -(1 - Y_H) / Y_H, S_NH: -i_XB, S_ALK: -i_XB / N}
    rate: 4 1/d * S_S / (K_S + S_S) * S_O / (K_OH + S_O) * X_BH
  anoxic_growth:
    stoichiometry:
      S_S: -1 / Y_H
      X_BH: 1
      S_NO: -(1 - Y_H) / (2.86 * Y_H)
      S_NH: -i_XB
      S_ALK: ((1 - Y_H) / (2.86 * Y_H) - i_XB) / N
    rate: 0.8 * 4 1/d * S_S / (K_S + S_S) * K_OH / (K_OH + S_O) * S_NO / (K_NO + S_NO) * X_BH
  nitrification:
    stoichiometry: {X_BA: 1, S_O: -(4.57 - Y_A) / Y_A, S_NO: 1 / Y_A, S_NH: -i_XB - 1 / Y_A, S_ALK: -(i_XB + 2 / Y_A) / N}
    rate: 0.5 1/d * S_NH / (K_NH + S_NH) * S_O / (K_OA + S_O) * X_BA
  heterotroph_decay:
    stoichiometry: {X_BH: -1, X_S: 1 - f_P, X_P: f_P, X_ND: i_XB - f_P * i_XP}
    rate: 0.3 1/d * X_BH
  autotroph_decay:
    stoichiometry: {X_BA: -1, X_S: 1 - f_P, X_P: f_P, X_ND: i_XB - f_P * i_XP}
    rate: 0.05 1/d * X_BA
  ammonification:
    stoichiometry: {S_ND: -1, S_NH: 1, S_ALK: 1 / N}
    rate: 0.05 m^3/(g*d) * S_ND * X_BH
  hydrolysis:
    equation: X_S -> S_S
    rate: 3 1/d * X_S * X_BH / (0.1 * X_BH + X_S) * (S_O + 0.8 * K_OH * S_NO / (K_NO + S_NO)) / (K_OH + S_O)
  nitrogen_hydrolysis:
    equation: X_ND -> S_ND
    rate: 3 1/d * X_ND * X_BH / (0.1 * X_BH + X_S) * (S_O + 0.8 * K_OH * S_NO / (K_NO + S_NO)) / (K_OH + S_O)

units:
  sewer:
    type: source
    flow: 18446 m^3/d * (1 + swing * sin(2 * pi * t / 1 d))
    concentration:
      S_I: 30 g/m^3
      S_S: 69.5 g/m^3
      X_I: 51.2 g/m^3
      X_S: 202.32 g/m^3
      X_BH: 28.17 g/m^3
      S_NH: 31.56 g/m^3
      S_ND: 6.95 g/m^3
      X_ND: 10.59 g/m^3
      S_ALK: 7 mol/m^3

  # Two anoxic reactors, then three aerated ones.
  R1:
    type: cstr
    volume: 1000 m^3
    initial: &sludge
      concentration:
        S_I: 30 g/m^3
        S_S: 2 g/m^3
        X_I: 1100 g/m^3
        X_S: 60 g/m^3
        X_BH: 2500 g/m^3
        X_BA: 150 g/m^3
        X_P: 450 g/m^3
        S_O: 1 g/m^3
        S_NO: 8 g/m^3
        S_NH: 4 g/m^3
        S_ND: 1 g/m^3
        X_ND: 4 g/m^3
        S_ALK: 5 mol/m^3
  R2: {type: cstr, volume: 1000 m^3, initial: *sludge}
  R3: {type: cstr, volume: 1333 m^3, initial: *sludge, transfer: {S_O: {kla: 240 1/d, saturation: 8 g/m^3}}}
  R4: {type: cstr, volume: 1333 m^3, initial: *sludge, transfer: {S_O: {kla: 240 1/d, saturation: 8 g/m^3}}}
  R5: {type: cstr, volume: 1333 m^3, initial: *sludge, transfer: {S_O: {kla: oxygen_control.output, saturation: 8 g/m^3}}}

  S:
    type: settler
    area: 1500 m^2
    height: 4 m
    layers: 10
    feed_layer: 5
    solids: {X_I: 0.75, X_S: 0.75, X_BH: 0.75, X_BA: 0.75, X_P: 0.75, X_ND: 0}
    velocity: {max: 250 m/d, vesilind: 474 m/d, hindered: 0.000576 m^3/g, flocculant: 0.00286 m^3/g, unsettleable: 0.00228}
    threshold: 3000 g/m^3
    reactions: []
    initial: *sludge
  recycle: {type: pump, flow: nitrate_control.output}
  return: {type: pump, flow: 18446 m^3/d}
  waste: {type: pump, flow: 385 m^3/d}
  river: {type: sink}
  digester: {type: sink}

  # The benchmark's two loops, with ideal sensors.
  oxygen_control:
    type: pid
    measure: R5.concentration.S_O
    setpoint: 2 g/m^3
    gain: 25 m^3/(g*d)
    integral_time: 0.002 d
    tracking_time: 0.001 d
    bias: 144 1/d
    min: 0
    max: 360 1/d
  nitrate_control:
    type: pid
    measure: R2.concentration.S_NO
    setpoint: 1 g/m^3
    gain: 10000 m^6/(g*d)
    integral_time: 0.025 d
    tracking_time: 0.015 d
    bias: 18446 m^3/d
    min: 0
    max: 92230 m^3/d

streams:
  - sewer -> R1 -> R2 -> R3 -> R4 -> R5 -> S
  - R5 -> recycle -> R1
  - S.underflow -> return -> R1
  - S.underflow -> waste -> digester
  - S.effluent -> river

simulation: {end: 7 d, every: 15 min}

outputs:
  ammonium: river.concentration.S_NH in g/m^3
  nitrate: river.concentration.S_NO in g/m^3
  solids: S.layer1.solids in g/m^3
  oxygen: R5.concentration.S_O in g/m^3
  anoxic_nitrate: R2.concentration.S_NO in g/m^3
  aeration: oxygen_control.output in 1/d
  recycle: recycle.flow in m^3/d
