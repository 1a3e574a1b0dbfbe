# usual volumes in m^3: tank0=0.1262
name: A valve that opens from zero into a shut section
components: [A, B]
units:
  tank0: {type: tank, area: 0.1262 m^2, height: 0.92 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, ports: {side: 0.2149 m}}
  sink1: {type: sink}
  source2: {type: source, flow: {steps: {159.2 s: 11.95 L/s, 305.9 s: 4.27 L/s, 511.3 s: 6.829 L/s, 785.6 s: 0}}, concentration: {A: 1.763 mol/m^3}}
  lag3: {type: lag, input: tank0.level, time: 5 s}
  pid4: {type: pid, measure: lag3.output, setpoint: 0.6 m, gain: 20 L/(s*m), integral_time: 100 s, min: 0, max: 3.192 L/s}
  source5: {type: source, flow: pid4.output, concentration: {A: 1.037 mol/m^3}}
  source6: {type: source, head: 3.043 m, concentration: {A: 0.9546 mol/m^3}}
  valve7: {type: valve, kv: 51.38 m^3/h, opening: {linear: {27.79 s: 0.1703, 422.7 s: 0, 648.5 s: 0, 965.7 s: 0.3373}}, characteristic: quick_opening}
  valve8: {type: valve, kv: 12.07 m^3/h, opening: {steps: {127 s: 0, 398 s: 0.7272, 701.6 s: 0, 787.1 s: 0}}, characteristic: quick_opening}
  valve9: {type: valve, kv: 20.48 m^3/h, check: true, characteristic: equal_percentage}
  sink10: {type: sink, head: 1.079 m, concentration: {A: 0.773 mol/m^3}}
  source11: {type: source, head: 2.756 m, concentration: {A: 1.348 mol/m^3}}
  orifice12: {type: orifice, diameter: 7.864 cm}
  valve13: {type: valve, kv: 193.5 m^3/h, check: true}
  pump14: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}, speed: {steps: {62.62 s: 0.9873, 251.6 s: 0.6138, 547.9 s: 0.7474, 971.1 s: 0.625}}}
  cstr15: {type: cstr, volume: 0.4003 m^3, initial: {concentration: {A: 1.369 mol/m^3}}}
  splitter16: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink17: {type: sink}
  pipe18: {type: pipe, length: 31.27 m, diameter: 9.663 cm, hazen_williams: 120}
  pipe19: {type: pipe, length: 25.15 m, diameter: 14.58 cm, roughness: 0.1 mm, minor_loss: 3, cells: 2}
  cstr20: {type: cstr, volume: 0.1732 m^3, initial: {concentration: {A: 1.387 mol/m^3}}}
  splitter21: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink22: {type: sink}
  valve23: {type: valve, kv: 81.36 m^3/h, opening: {steps: {150.5 s: 0.9594, 264.1 s: 0, 689.7 s: 0, 942.7 s: 0.8719}}, characteristic: quick_opening}
  pump24: {type: pump, flow: 28.67 L/s}
  sink25: {type: sink}
  source26: {type: source, head: 2.012 m, concentration: {A: 0.8203 mol/m^3}}
  pump27: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}}
streams:
  - tank0.overflow -> sink1
  - source2 -> tank0.top
  - source5 -> tank0
  - source6 -> valve7 -> valve8 -> valve9 -> sink10
  - cstr15 -> splitter16
  - splitter16.a -> sink17
  - splitter16.b -> tank0.top
  - source11 -> orifice12 -> valve13 -> pump14 -> cstr15
  - cstr20 -> splitter21
  - splitter21.a -> sink22
  - splitter21.b -> tank0.top
  - tank0 -> pipe18 -> pipe19 -> cstr20
  - tank0 -> pump24 -> valve23 -> sink25
  - source26 -> pump27 -> tank0
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
