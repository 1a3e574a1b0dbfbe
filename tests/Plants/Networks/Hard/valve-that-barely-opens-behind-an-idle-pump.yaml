# usual volumes in m^3: tank0=0.2091 tank2=1.049 tank3=0.1382 tank5=0.1425 tank7=0.01378
name: A valve that barely opens behind an idle pump
components: [A, B]
reactions: {r: {equation: A -> B, rate: 0.002065 mol/(m^3*s)}}
units:
  tank0: {type: tank, shape: horizontal_cylinder, diameter: 1.57 m, length: 0.2091 m, height: 1.57 m, elevation: 1.456 m, initial: {level: 0.3095 m, concentration: {A: 0.2433 mol/m^3}}}
  sink1: {type: sink}
  tank2: {type: tank, shape: sphere, diameter: 1.28 m, height: 1.28 m, elevation: 0 m}
  tank3: {type: tank, area: 0.1382 m^2, height: 1.36 m, elevation: 1.522 m}
  sink4: {type: sink}
  tank5: {type: tank, shape: horizontal_cylinder, diameter: 1.26 m, length: 0.1425 m, height: 1.26 m, overflow: {rate: 1 1/s}, elevation: 2.672 m, ports: {side: 0.4721 m}}
  sink6: {type: sink}
  tank7: {type: tank, area: 0.01378 m^2, elevation: 0 m}
  lag8: {type: lag, input: tank3.level, time: 5 s}
  pid9: {type: pid, measure: lag8.output, setpoint: 0.6 m, gain: 20 L/(s*m), integral_time: 100 s, min: 0, max: 1.201 L/s}
  source10: {type: source, flow: pid9.output, concentration: {A: 0.4418 mol/m^3}}
  pid11: {type: pid, measure: tank0.level, setpoint: 0.6 m, gain: 20 L/(s*m), integral_time: 100 s, min: 0, max: 8.624 L/s}
  source12: {type: source, flow: pid11.output, concentration: {A: 1.453 mol/m^3}}
  junction13: {type: junction, elevation: 0.3761 m}
  orifice14: {type: orifice, diameter: 5.465 cm}
  junction15: {type: junction, elevation: -0.1076 m}
  orifice16: {type: orifice, diameter: 5.713 cm}
  valve17: {type: valve, kv: 219.4 m^3/h, characteristic: quick_opening}
  cstr18: {type: cstr, volume: 0.0007007 m^3, initial: {concentration: {A: 1.545 mol/m^3}}}
  splitter19: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink20: {type: sink}
  valve21: {type: valve, kv: 41.3 m^3/h, opening: {linear: {42.25 s: 0.5376, 299.4 s: 0, 710.8 s: 0, 765.8 s: 0.419}}, characteristic: quick_opening}
  switch22: {type: switch, on_when: tank0.level > 0.6 m, off_when: tank0.level < 0.2 m}
  pump23: {type: pump, head: 2.422 m - 2e4 s^2/m^5 * flow^2, speed: switch22.output}
  sink24: {type: sink, head: 0.2478 m, concentration: {A: 1.837 mol/m^3}}
  valve25: {type: valve, kv: 85.68 m^3/h, opening: {linear: {42.56 s: 0.2115, 296.9 s: 0.4139, 510.6 s: 0, 822.7 s: 0.9594}}, characteristic: quick_opening}
  orifice26: {type: orifice, diameter: 4.707 cm}
  valve27: {type: valve, kv: 102.5 m^3/h, characteristic: quick_opening}
  sink28: {type: sink}
  pump29: {type: pump, head: 2.756 m - 2e4 s^2/m^5 * flow^2, speed: {steps: {96.97 s: 0, 334.2 s: 0, 590.4 s: 0.8373, 933.1 s: 0.8969}}}
  valve30: {type: valve, kv: 60.72 m^3/h, opening: {steps: {29.96 s: 0, 272.7 s: 0.8708, 541.5 s: 0.5187, 963.3 s: 0}}, check: true, characteristic: quick_opening}
  pump31: {type: pump, head: 2.747 m - 2e4 s^2/m^5 * flow^2, speed: {steps: {184.9 s: 0.9828, 308.4 s: 0, 693.7 s: 0.6045, 894 s: 0.9598}}}
  orifice32: {type: orifice, diameter: 2.208 cm}
  sink33: {type: sink}
streams:
  - tank0.overflow -> sink1
  - tank3.overflow -> sink4
  - tank5.overflow -> sink6
  - source10 -> tank7
  - source12 -> tank0.top
  - tank7 -> orifice14 -> junction13
  - tank3 -> orifice16 -> junction15
  - cstr18 -> splitter19
  - splitter19.a -> sink20
  - splitter19.b -> tank0.top
  - junction13 -> valve17 -> cstr18
  - junction15 -> pump23 -> valve21 -> sink24
  - tank0 -> valve25 -> orifice26 -> valve27 -> sink28
  - tank7 -> pump29 -> junction13
  - tank3 -> valve30 -> pump31 -> tank5
  - tank5.side -> orifice32 -> sink33
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
  - tank5.volume
  - tank5.amount.A
  - tank7.volume
  - tank7.amount.A
