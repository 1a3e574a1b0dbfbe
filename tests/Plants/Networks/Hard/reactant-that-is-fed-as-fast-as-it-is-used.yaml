# usual volumes in m^3: tank0=0.501 tank2=1.266 tank3=2.496
name: A reactant that is fed as fast as it is used
components: [A, B]
reactions: {r: {equation: A -> B, rate: 0.005297 mol/(m^3*s)}}
units:
  tank0: {type: tank, area: 0.501 m^2, height: 1.93 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, ports: {side: 0.2331 m}}
  sink1: {type: sink}
  tank2: {type: tank, area: 1.266 m^2, elevation: 0 m, ports: {side: 0.1128 m}}
  tank3: {type: tank, area: 2.496 m^2, height: 1.15 m, overflow: {rate: 1 1/s}, elevation: 2.952 m}
  sink4: {type: sink}
  source5: {type: source, flow: {linear: {154.5 s: 0, 424.1 s: 0, 642.8 s: 12.68 L/s, 874.3 s: 5.696 L/s}}, concentration: {A: 0.8652 mol/m^3}}
  orifice6: {type: orifice, diameter: 6.203 cm}
  orifice7: {type: orifice, diameter: 6.767 cm}
  orifice8: {type: orifice, diameter: 5.907 cm}
  cstr9: {type: cstr, volume: 0.01384 m^3, initial: {concentration: {A: 0.3848 mol/m^3}}}
  splitter10: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink11: {type: sink}
  orifice12: {type: orifice, diameter: 5.727 cm}
  pipe13: {type: pipe, length: 19.21 m, diameter: 7.022 cm, roughness: 0.1 mm, minor_loss: 3}
  pump14: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: {steps: {90.93 s: 0, 294.9 s: 0.9932, 693.3 s: 0.5695, 971.3 s: 0}}}
streams:
  - tank0.overflow -> sink1
  - tank3.overflow -> sink4
  - source5 -> tank2.top
  - cstr9 -> splitter10
  - splitter10.a -> sink11
  - splitter10.b -> tank2.top
  - tank2 -> orifice6 -> orifice7 -> orifice8 -> cstr9
  - tank3 -> orifice12 -> tank2.top
  - tank2.side -> pipe13 -> pump14 -> tank3
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
