# The runoff is a made-up storm, read from a CSV file beside this one. Its header gives the units.
# The basin starts dry, fills, passes its peak over the weir, and runs dry again.
name: Storm basin
description: A detention basin with a bottom outlet and a spillway flattens the runoff from a storm.

tables:
  storm: {file: storm-basin.csv}    # linear between its rows; the column 'runoff' is storm.runoff

units:
  runoff: {type: source, flow: storm.runoff}
  basin:
    type: tank
    strapping: {0 m: 0, 0.5 m: 150 m^3, 1 m: 400 m^3, 1.5 m: 750 m^3, 2 m: 1200 m^3}   # the surveyed volume at each level
    height: 1.5 m
    overflow: {weir_width: 2 m}     # 1.84 b H^1.5, with H the level over the height
  outlet: {type: orifice, diameter: 20 cm}
  creek: {type: sink}

streams:
  - runoff -> basin.top
  - basin -> outlet -> creek
  - basin.overflow -> creek

simulation: {end: 8 h, every: 2 min}

outputs:
  level: basin.level
  inflow: runoff.flow in L/s
  released: creek.flow in L/s
  spillway: basin.overflow.flow in L/s
