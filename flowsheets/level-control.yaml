# From 1500 s the feed is more than the open valve can pass, so the controller rests at its limit. Its integral
# does not wind up meanwhile, and the level comes back without a deep undershoot. Compare:
#   flowsheet run level-control.yaml --set 'LC.tracking_time=1e6 s'
name: Level control
description: A PI controller holds a tank's level with its outlet valve, through a new set point and a surge that saturates it.

units:
  feed: {type: source, flow: {steps: {0 s: 10 L/s, 1500 s: 25 L/s, 1800 s: 10 L/s}}}
  T: {type: tank, area: 2 m^2, height: 4 m, initial: {level: 1 m}}
  V: {type: valve, kv: 180 m^3/h, opening: actuator.output}
  drain: {type: sink}

  LC:
    type: pid
    measure: T.level
    setpoint: {steps: {0 s: 1 m, 300 s: 1.5 m}}
    gain: -2 1/m                    # negative, since the valve must open when the level is above its set point
    integral_time: 120 s
    bias: 0.64
    min: 0
    max: 1
  actuator: {type: lag, input: LC.output, time: 5 s}

streams:
  - feed -> T.top
  - T -> V -> drain

simulation: {end: 3000 s, every: 10 s}

outputs:
  level: T.level
  opening: V.opening in %
  inflow: feed.flow in L/s
  outflow: V.flow in L/s
