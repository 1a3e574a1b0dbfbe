# The level rises at 4 mm/s and is pumped down at 6 mm/s, so the pump starts at 250 s and every 625 s after.
# Each switching is located exactly, and listed as an event.
name: Sump with a float switch
description: A float switch starts and stops a pump that keeps a sump between two levels, until the pump trips.

units:
  seep: {type: source, flow: 4 L/s}
  sump: {type: tank, area: 1 m^2, height: 3 m, initial: {level: 1 m}}
  float: {type: switch, on_when: sump.level > 2 m, off_when: sump.level < 0.5 m}
  P: {type: pump, flow: 10 L/s, speed: float.output}  # a switch's output is 1 or 0
  sewer: {type: sink}

streams:
  - seep -> sump -> P -> sewer

events:
  - {name: trip, at: 2500 s, set: {P.speed: 0}}
  - {name: flood alarm, when: sump.level > 2.8 m, stop: true}

simulation: {end: 3600 s, every: 5 s}

outputs:
  level: sump.level
  pumped: P.flow in L/s
  delivered: sewer.total.volume
