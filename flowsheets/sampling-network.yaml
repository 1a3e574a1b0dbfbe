# A fast loop carries liquid past an analyser and back. The vessels run from 5 mL to 2 m^3, and each is resolved
# to the same relative accuracy. Pumps set two flows; the rest follow from the vessels' being full:
#   flowsheet check sampling-network.yaml
name: Sampling network with recycle
description: An analyser on a recycled sampling loop follows a pulse of tracer through a reactor.

components: [tracer]

units:
  feed:
    type: source
    flow: 100 L/min
    concentration: {tracer: {steps: {0 min: 0, 2 min: 10 mmol/L, 7 min: 0}}}
  reactor: {type: cstr, volume: 2 m^3}
  product: {type: sink}

  loop: {type: pump, flow: 2 L/min}
  line: {type: pfr, volume: 4 L, cells: 10}           # two minutes of transport, slightly smeared
  filter: {type: cstr, volume: 1 L}
  tee: {type: splitter, outlets: {sample: 20 mL/min, back: rest}}
  cell: {type: cstr, volume: 5 mL}
  waste: {type: sink}

streams:
  - feed -> reactor -> product
  - reactor -> loop -> line -> filter -> tee
  - tee.back -> reactor
  - tee.sample -> cell -> waste

simulation: {end: 60 min, every: 0.25 min}

outputs:
  actual: reactor.concentration.tracer in mmol/L
  measured: cell.concentration.tracer in mmol/L
  error: cell.concentration.tracer - reactor.concentration.tracer in mmol/L
