# Bequette, "Process Dynamics", example 3.1. Stages 1, 3 and 5 settle at 0.0076, 0.0392 and 0.1202.
name: Gas absorber
description: Oil running down five equilibrium stages strips a solute from the air that rises through them.

components: [A]

units:
  oil: {type: source, flow: 0.2 m^3/min}
  air: {type: source, flow: 0.25 m^3/min, concentration: {A: 0.1 mol/m^3}}
  # The air leaves each stage at half the concentration of the oil there. Only the oil is held up.
  C: {type: contactor, stages: 5, holdup: 1 m^3, partition: {A: 0.5}}
  rich: {type: sink}
  vent: {type: sink}

streams:
  - oil -> C -> rich                # enters stage 1
  - air -> C.counter_in             # enters stage 5
  - C.counter_out -> vent

simulation: {end: 150 min, every: 1 min}

outputs:
  x1: C.stage1.concentration.A
  x3: C.stage3.concentration.A
  x5: C.stage5.concentration.A
  captured: 1 - vent.concentration.A / air.concentration.A in %
