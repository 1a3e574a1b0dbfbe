# usual volumes in m^3: tank0=0.2124 tank2=1.839 tank3=0.5707 tank4=1.03
name: Links in series whose flow dies away
components: [A, B]
units:
  tank0: {type: tank, area: 0.2124 m^2, height: 1.53 m, elevation: 0 m, initial: {level: 1.53 m, concentration: {A: 0.1956 mol/m^3}}}
  sink1: {type: sink}
  tank2: {type: tank, area: 1.839 m^2, height: 1.47 m, elevation: 0 m, initial: {level: 1.47 m, concentration: {A: 1.956 mol/m^3}}}
  tank3: {type: tank, shape: cone, bottom_diameter: 0 m, top_diameter: 1.511 m, height: 1.54 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, initial: {level: 0.7176 m, concentration: {A: 1.066 mol/m^3}}}
  tank4: {type: tank, strapping: {0.4 m: 0.2059 m^3, 1 m: 1.03 m^3}, height: 1.13 m, elevation: 0 m, ports: {side: 0.1503 m}, initial: {level: 0.3347 m, concentration: {A: 1.125 mol/m^3}}}
  lag5: {type: lag, input: tank0.level, time: 5 s}
  pid6: {type: pid, measure: lag5.output, setpoint: 0.6 m, gain: 20 L/(s*m), integral_time: 100 s, min: 0, max: 8.628 L/s}
  source7: {type: source, flow: pid6.output, concentration: {A: 0.6897 mol/m^3}}
  junction8: {type: junction, elevation: 0.6084 m}
  orifice9: {type: orifice, diameter: 4.281 cm}
  junction10: {type: junction, elevation: -0.7499 m}
  valve11: {type: valve, kv: 48.96 m^3/h, opening: {steps: {55.27 s: 0.6879, 388 s: 0.9364, 623.5 s: 0.4923, 870.2 s: 0.7532}}}
  junction12: {type: junction, elevation: 0.1694 m}
  valve13: {type: valve, kv: 26.34 m^3/h, opening: {linear: {216.8 s: 0.6621, 396.8 s: 0.8776, 523.9 s: 0.3439, 964.9 s: 0.9555}}, check: true}
  valve14: {type: valve, kv: 237.2 m^3/h, characteristic: equal_percentage}
  orifice15: {type: orifice, diameter: 4.026 cm}
  pump16: {type: pump, flow: 10.39 L/s}
  orifice17: {type: orifice, diameter: 3.375 cm}
  orifice18: {type: orifice, diameter: 6.962 cm}
  orifice19: {type: orifice, diameter: 3.912 cm}
  orifice20: {type: orifice, coefficient: 5 L/(s*m), exponent: 1}
  pipe21: {type: pipe, length: 9.302 m, diameter: 6.558 cm, friction_factor: 0.02, minor_loss: 3}
  orifice22: {type: orifice, coefficient: 5 L/(s*m^0.7), exponent: 0.7}
  pump23: {type: pump, flow: 17.61 L/s}
  sink24: {type: sink}
  source25: {type: source, head: 0.8687 m, concentration: {A: 0.1378 mol/m^3}}
  switch26: {type: switch, on_when: tank4.level > 0.6 m, off_when: tank4.level < 0.2 m}
  pump27: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: switch26.output}
  orifice28: {type: orifice, diameter: 2.735 cm}
  valve29: {type: valve, kv: 214.9 m^3/h, opening: {steps: {195.1 s: 0.5026, 298.1 s: 0.9998, 692.3 s: 0.212, 933.2 s: 0.701}}}
  pump30: {type: pump, flow: 12.15 L/s}
  sink31: {type: sink}
streams:
  - tank0.overflow -> sink1
  - source7 -> tank4.top
  - tank4.side -> orifice9 -> junction8
  - tank4.side -> valve11 -> junction10
  - junction8 -> valve13 -> junction12
  - tank4 -> valve14 -> pump16 -> orifice15 -> tank4.side
  - tank0 -> orifice17 -> orifice18 -> orifice19 -> tank2
  - junction10 -> orifice20 -> tank4.top
  - junction10 -> pipe21 -> pump23 -> orifice22 -> sink24
  - source25 -> pump27 -> tank3
  - junction8 -> orifice28 -> valve29 -> tank3
  - tank4 -> pump30 -> sink31
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank2.volume
  - tank2.amount.A
  - tank3.volume
  - tank3.amount.A
  - tank4.volume
  - tank4.amount.A
