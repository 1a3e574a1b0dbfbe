# The problem POLLU of the Test Set for IVP Solvers (Bari). Its rate constants span fifteen decades, so it is very stiff.
# The problem is stated in ppm and minutes; here they are bare numbers, which are reported as if they were SI.
name: Air pollution chemistry
description: Twenty species and twenty-five reactions of photochemical smog make a standard test of stiff solvers.
check_dimensions: false

components: [NO2, NO, O3P, O3, HO2, OH, HCHO, CO, ALD, MEO2, C2O3, CO2, PAN, CH3O, HNO3, O1D, SO2, SO4, NO3, N2O5]

reactions:
  r1: {equation: NO2 -> NO + O3P, k: 0.35}
  r2: {equation: NO + O3 -> NO2, k: 26.6}
  r3: {equation: HO2 + NO -> NO2 + OH, k: 12300}
  r4: {equation: HCHO -> 2 HO2 + CO, k: 0.00086}
  r5: {equation: HCHO -> CO, k: 0.00082}
  r6: {equation: HCHO + OH -> HO2 + CO, k: 15000}
  r7: {equation: ALD -> MEO2 + HO2 + CO, k: 0.00013}
  r8: {equation: ALD + OH -> C2O3, k: 24000}
  r9: {equation: C2O3 + NO -> NO2 + MEO2 + CO2, k: 16500}
  r10: {equation: C2O3 + NO2 -> PAN, k: 9000}
  r11: {equation: PAN -> C2O3 + NO2, k: 0.022}
  r12: {equation: MEO2 + NO -> CH3O + NO2, k: 12000}
  r13: {equation: CH3O -> HCHO + HO2, k: 1.88}
  r14: {equation: NO2 + OH -> HNO3, k: 16300}
  r15: {equation: O3P -> O3, k: 4.8e6}
  r16: {equation: O3 -> O1D, k: 0.00035}
  r17: {equation: O3 -> O3P, k: 0.0175}
  r18: {equation: O1D -> 2 OH, k: 1e8}
  r19: {equation: O1D -> O3P, k: 4.44e11}
  r20: {equation: SO2 + OH -> SO4 + HO2, k: 1240}
  r21: {equation: NO3 -> NO, k: 2.1}
  r22: {equation: NO3 -> NO2 + O3P, k: 5.78}
  r23: {equation: NO2 + O3 -> NO3, k: 0.0474}
  r24: {equation: NO3 + NO2 -> N2O5, k: 1780}
  r25: {equation: N2O5 -> NO3 + NO2, k: 3.12}

units:
  pot: {type: cstr, volume: 1, initial: {concentration: {NO: 0.2, O3: 0.04, HCHO: 0.1, CO: 0.3, ALD: 0.01, SO2: 0.007}}}

simulation: {end: 60, rtol: 1e-9, atol: 1e-20}      # a tiny atol, since O1D stays near 1e-18

outputs:
  NO2: pot.concentration.NO2
  NO: pot.concentration.NO
  O3P: pot.concentration.O3P
  O3: pot.concentration.O3
  HO2: pot.concentration.HO2
  OH: pot.concentration.OH
  HCHO: pot.concentration.HCHO
  CO: pot.concentration.CO
  ALD: pot.concentration.ALD
  MEO2: pot.concentration.MEO2
  C2O3: pot.concentration.C2O3
  CO2: pot.concentration.CO2
  PAN: pot.concentration.PAN
  CH3O: pot.concentration.CH3O
  HNO3: pot.concentration.HNO3
  O1D: pot.concentration.O1D
  SO2: pot.concentration.SO2
  SO4: pot.concentration.SO4
  NO3: pot.concentration.NO3
  N2O5: pot.concentration.N2O5
