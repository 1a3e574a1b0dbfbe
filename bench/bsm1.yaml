# The open-loop plant that sundials.c also holds. The benchmark writes influent.csv and adds the run and its outputs.
name: Benchmark Simulation Model no. 1
tables:
  dry:
    file: influent.csv
    repeat: 14 d
    columns:
      t_d: d
      Q: m^3/d
      S_I: g/m^3
      S_S: g/m^3
      X_I: g/m^3
      X_S: g/m^3
      X_BH: g/m^3
      X_BA: g/m^3
      X_P: g/m^3
      S_O: g/m^3
      S_NO: g/m^3
      S_NH: g/m^3
      S_ND: g/m^3
      X_ND: g/m^3
      S_ALK: mol/m^3
components: [S_I, S_S, X_I, X_S, X_BH, X_BA, X_P, S_O, S_NO, S_NH, S_ND, X_ND, S_ALK]
parameters:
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
  N: 14 g/mol
reactions:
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
    flow: if(t < 0, 18446 m^3/d, dry.Q)
    concentration:
      S_I: if(t < 0, 30 g/m^3, dry.S_I)
      S_S: if(t < 0, 69.5 g/m^3, dry.S_S)
      X_I: if(t < 0, 51.2 g/m^3, dry.X_I)
      X_S: if(t < 0, 202.32 g/m^3, dry.X_S)
      X_BH: if(t < 0, 28.17 g/m^3, dry.X_BH)
      S_NH: if(t < 0, 31.56 g/m^3, dry.S_NH)
      S_ND: if(t < 0, 6.95 g/m^3, dry.S_ND)
      X_ND: if(t < 0, 10.59 g/m^3, dry.X_ND)
      S_ALK: if(t < 0, 7 mol/m^3, dry.S_ALK)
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
  R5: {type: cstr, volume: 1333 m^3, initial: *sludge, transfer: {S_O: {kla: 84 1/d, saturation: 8 g/m^3}}}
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
  recycle: {type: pump, flow: 55338 m^3/d}
  return: {type: pump, flow: 18446 m^3/d}
  waste: {type: pump, flow: 385 m^3/d}
  river: {type: sink}
  digester: {type: sink}
  meter:
    type: equations
    variables: {ammonium: 0 g/m^3, nitrate: 0 g/m^3, solids: 0 g/m^3, weight: 0 1/d}
    equations:
      - weight = if(t > 21 d, river.flow / 18061.33 m^3/d / 7 d, 0)
      - der(ammonium) = weight * river.concentration.S_NH
      - der(nitrate) = weight * river.concentration.S_NO
      - der(solids) = weight * S.layer1.solids
streams:
  - sewer -> R1 -> R2 -> R3 -> R4 -> R5 -> S
  - R5 -> recycle -> R1
  - S.underflow -> return -> R1
  - S.underflow -> waste -> digester
  - S.effluent -> river
