# The water in the tunnel has inertia. When the turbine stops it runs on, up the shaft, and swings about the lake's level.
name: Surge tank
description: A shaft takes the surge from a hydro plant's tunnel when the turbine is shut in ten seconds.

parameters:
  full_flow: 10 m^3/s

units:
  lake: {type: source, head: 100 m}
  tunnel: {type: pipe, length: 2 km, diameter: 2.5 m, friction_factor: 0.015, inertia: true, initial: {flow: full_flow}}
  shaft: {type: tank, diameter: 8 m, elevation: 80 m, initial: {level: 17.461 m}}   # the lake, less the tunnel's loss
  turbine: {type: sink, flow: {linear: {60 s: full_flow, 70 s: 0}}}

streams:
  - lake -> tunnel -> shaft -> turbine

simulation: {end: 20 min, every: 5 s}

outputs:
  surge: shaft.level - 20 m     # over the lake
  tunnel_flow: tunnel.flow
