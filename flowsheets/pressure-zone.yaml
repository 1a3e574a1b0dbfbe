# The valve holds the valley's pressure until the fire takes more than the main can bring. It is then wide open,
# the pressure falls, and the houses get less than they ask for.
name: Pressure zone
description: A reducing valve feeds a valley from a hilltop reservoir, until a fire opens it wide.

units:
  reservoir: {type: source, head: 90 m, elevation: 85 m}
  main: {type: pipe, length: 1.5 km, diameter: 150 mm, hazen_williams: 120}
  reducer: {type: regulator, outlet_pressure: 4 barg, kv: 200 m^3/h}
  valley: {type: junction, elevation: 10 m}
  houses:
    type: sink
    flow: {linear: {0 h: 4 L/s, 8 h: 16 L/s, 18 h: 12 L/s, 24 h: 4 L/s}}
    min_pressure: 0 barg
    full_pressure: 3 barg
  hydrant: {type: valve, kv: 100 m^3/h, opening: {steps: {0 h: 0, 12 h: 1, 14 h: 0}}}
  fire: {type: sink}

streams:
  - reservoir -> main -> reducer -> valley -> houses
  - valley -> hydrant -> fire

simulation: {end: 24 h, every: 10 min}

outputs:
  pressure: valley.pressure in barg
  opening: reducer.opening
  houses: houses.flow in L/s
  fire: fire.flow in L/s
