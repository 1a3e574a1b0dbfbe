# A tank with a height overflows ideally: it stays exactly full while more enters than leaves.
# The run lists when each fills: at 100, 300 and 600 s.
name: Overflow cascade
description: Three rinse tanks fill one after another by overflowing, and a dye is then flushed through them.

components: [dye]

units:
  feed:
    type: source
    flow: 10 L/s
    concentration: {dye: {steps: {0 s: 1 g/L, 600 s: 0}}}   # any field that is not a size can be a signal
  T1: {type: tank, area: 1 m^2, height: 1 m, elevation: 4 m}
  T2: {type: tank, area: 2 m^2, height: 1 m, elevation: 2 m}
  T3: {type: tank, area: 3 m^2, height: 1 m}
  drain: {type: sink}

streams:
  - feed -> T1.top
  - T1.overflow -> T2.top
  - T2.overflow -> T3.top
  - T3.overflow -> drain              # without this stream the liquid would be booked as spilled, with a warning

simulation: {end: 2000 s, every: 10 s}

outputs:
  h1: T1.level
  h2: T2.level
  h3: T3.level
  c1: T1.concentration.dye in g/L
  c2: T2.concentration.dye in g/L
  c3: T3.concentration.dye in g/L
