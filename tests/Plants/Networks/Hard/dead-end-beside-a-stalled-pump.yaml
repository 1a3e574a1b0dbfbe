# usual volumes in m^3: tank0=0.6125 tank2=0.01319 tank3=2.12
name: A dead end beside a stalled pump
components: [A, B]
units:
  tank0: {type: tank, shape: sphere, diameter: 1.07 m, height: 1.07 m, elevation: 1.684 m}
  sink1: {type: sink}
  tank2: {type: tank, area: 0.01319 m^2, elevation: 0 m}
  tank3: {type: tank, shape: horizontal_cylinder, diameter: 1.94 m, length: 2.12 m, height: 1.94 m, overflow: {rate: 1 1/s}, elevation: 2.96 m, initial: {level: 0.04348 m, concentration: {A: 1.016 mol/m^3}}}
  pid4: {type: pid, measure: tank3.level, setpoint: 0.6 m, gain: 20 L/(s*m), integral_time: 100 s, min: 0, max: 5.405 L/s}
  source5: {type: source, flow: pid4.output, concentration: {A: 0.6224 mol/m^3}}
  junction6: {type: junction, elevation: 1.886 m}
  valve7: {type: valve, kv: 36.66 m^3/h, opening: {linear: {1.653 s: 0, 340 s: 0.06131, 586.1 s: 0, 887 s: 0.5194}}, characteristic: equal_percentage}
  junction8: {type: junction, elevation: 0.3646 m}
  valve9: {type: valve, kv: 19 m^3/h, opening: {steps: {109.5 s: 0.9208, 285.3 s: 0.7202, 647 s: 0.5679, 941.4 s: 0.9907}}, check: true}
  junction10: {type: junction, elevation: 1.954 m}
  pipe11: {type: pipe, length: 28.19 m, diameter: 9.396 cm, hazen_williams: 120, cells: 2}
  valve12: {type: valve, kv: 10.1 m^3/h, opening: {linear: {13.06 s: 0.8606, 279.2 s: 0.1309, 691.3 s: 0, 906.2 s: 0.6556}}, characteristic: equal_percentage}
  pipe13: {type: pipe, length: 44.52 m, diameter: 12.04 cm, friction_factor: 0.02, minor_loss: 3, cells: 2}
  pump14: {type: pump, flow: 12.84 L/s}
  valve15: {type: valve, kv: 65.06 m^3/h, opening: {steps: {203.3 s: 0, 419.9 s: 0.6166, 702.4 s: 0.2634, 941.5 s: 0.2346}}, check: true}
  orifice16: {type: orifice, diameter: 5.815 cm}
  switch17: {type: switch, on_when: tank0.level > 0.6 m, off_when: tank0.level < 0.2 m}
  pump18: {type: pump, flow: 22.69 L/s, speed: switch17.output}
  sink19: {type: sink}
  source20: {type: source, head: 2.971 m, concentration: {A: 1.418 mol/m^3}}
  valve21: {type: valve, kv: 27.52 m^3/h, opening: {steps: {215.5 s: 0, 457.7 s: 0.2365, 529.4 s: 0.7765, 906.6 s: 0.4249}}, characteristic: equal_percentage}
  sink22: {type: sink, head: 0.3466 m, concentration: {A: 0.338 mol/m^3}}
  pipe23: {type: pipe, length: 17.54 m, diameter: 7.133 cm, roughness: 0.1 mm, cells: 2}
  sink24: {type: sink}
  pipe25: {type: pipe, length: 27.51 m, diameter: 6.602 cm, hazen_williams: 120, minor_loss: 3}
  pump26: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}}
  sink27: {type: sink}
streams:
  - tank0.overflow -> sink1
  - source5 -> tank2
  - tank2 -> valve7 -> junction6
  - tank0 -> valve9 -> junction8
  - junction6 -> pipe11 -> junction10
  - junction6 -> valve12 -> pump14 -> pipe13 -> tank2
  - tank3 -> valve15 -> pump18 -> orifice16 -> sink19
  - source20 -> valve21 -> sink22
  - junction8 -> pipe23 -> sink24
  - tank0 -> pipe25 -> junction6
  - junction6 -> pump26 -> sink27
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
