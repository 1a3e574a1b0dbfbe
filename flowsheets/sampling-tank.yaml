# A stiff plant: the sampler answers in a minute, the reactor in 1000. An explicit method would need thousands of steps;
# the default method notices, and changes to an implicit one. A sampler a million times smaller costs no more:
#   flowsheet run sampling-tank.yaml --set 'small=0.001 mL'
name: Reactor with a sampling vessel
description: A one-litre sampler follows a reactor a thousand times its size, which makes the equations stiff.

parameters: {small: 1 L}
components: [salt]

units:
  water: {type: source, flow: 1 L/min}
  reactor: {type: cstr, volume: 1 m^3, initial: {concentration: {salt: 35 g/L}}}
  sampler: {type: cstr, volume: small}
  drain: {type: sink}

streams:
  - water -> reactor -> sampler -> drain

simulation: {end: 3000 min, every: 2 min}

outputs:
  reactor: reactor.concentration.salt in g/L
  sample: sampler.concentration.salt in g/L
