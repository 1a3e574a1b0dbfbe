# usual volumes in m^3: tank0=0.3428 tank1=0.0009454
name: A stalled head
components: [A, B]
units:
  tank0: {type: tank, area: 0.3428 m^2, height: 0.87 m, overflow: {rate: 1 1/s}, elevation: 0 m}
  tank1: {type: tank, area: 0.0009454 m^2, elevation: 0 m, initial: {level: 1.43 m, concentration: {A: 1.382 mol/m^3}}}
  source2: {type: source, flow: {steps: {135 s: 0, 432.9 s: 5.423 L/s, 582.8 s: 0, 760.4 s: 0}}, concentration: {A: 0.5155 mol/m^3}}
  junction3: {type: junction, elevation: 0.7569 m}
  valve4: {type: valve, kv: 127.3 m^3/h, opening: {steps: {171.5 s: 0.6245, 370.9 s: 0, 651.3 s: 0, 919.4 s: 0.7725}}}
  valve5: {type: valve, kv: 52.42 m^3/h, opening: {linear: {69.7 s: 0.8861, 360.9 s: 0.2891, 633.7 s: 0.2177, 785.4 s: 0}}, characteristic: quick_opening}
  valve6: {type: valve, kv: 311.1 m^3/h, opening: {steps: {150.5 s: 0.1059, 388.4 s: 0.3213, 719.9 s: 0.8224, 854.3 s: 0.4936}}, check: true}
  pump7: {type: pump, curve: {0 L/s: 4 m, 5 L/s: 3.5 m, 15 L/s: 0.5 m}}
  sink8: {type: sink}
  valve9: {type: valve, kv: 21.08 m^3/h, opening: {steps: {135.7 s: 0.477, 470.4 s: 0, 558.1 s: 0.6811, 769.4 s: 0}}, check: true, characteristic: equal_percentage}
  sink10: {type: sink, head: 2.708 m, concentration: {A: 1.189 mol/m^3}}
  valve11: {type: valve, kv: 32.6 m^3/h, opening: {steps: {153.3 s: 0.4448, 438.9 s: 0, 644 s: 0, 827.5 s: 0.4292}}, check: true}
  cstr12: {type: cstr, volume: 0.2154 m^3, initial: {concentration: {A: 0.9595 mol/m^3}}}
  separator13: {type: separator, outlets: {a: {flow: 30 %, recovery: {A: 80 %}}, b: rest}}
  sink14: {type: sink}
  valve15: {type: valve, kv: 139.1 m^3/h, check: true}
  valve16: {type: valve, kv: 88.82 m^3/h}
  pump17: {type: pump, flow: 5.322 L/s}
  orifice18: {type: orifice, diameter: 4.944 cm}
  pipe19: {type: pipe, length: 26.45 m, diameter: 11.88 cm, roughness: 0.1 mm, minor_loss: 3}
  orifice20: {type: orifice, diameter: 5.921 cm}
  valve21: {type: valve, kv: 47.1 m^3/h, opening: {linear: {72.01 s: 0.5986, 307 s: 0.4504, 625.5 s: 0.7289, 942.8 s: 0}}, characteristic: quick_opening}
  pump22: {type: pump, head: 2.514 m - 2e4 s^2/m^5 * flow^2}
  cstr23: {type: cstr, volume: 0.0002649 m^3, initial: {concentration: {A: 0.7985 mol/m^3}}}
  splitter24: {type: splitter, outlets: {a: 2 L/s, b: rest}}
  sink25: {type: sink}
  pipe26: {type: pipe, length: 46.31 m, diameter: 14.26 cm, hazen_williams: 120}
  pump27: {type: pump, head: 3.237 m - 2e4 s^2/m^5 * flow^2}
  sink28: {type: sink, head: 2.031 m, concentration: {A: 0.2669 mol/m^3}}
streams:
  - source2 -> tank0
  - tank1 -> valve4 -> junction3
  - junction3 -> pump7 -> valve5 -> valve6 -> sink8
  - tank0 -> valve9 -> sink10
  - cstr12 -> separator13
  - separator13.a -> sink14
  - separator13.b -> tank1.top
  - junction3 -> valve11 -> cstr12
  - junction3 -> pump17 -> valve15 -> valve16 -> tank1
  - tank0 -> orifice18 -> pipe19 -> tank1.top
  - cstr23 -> splitter24
  - splitter24.a -> sink25
  - splitter24.b -> tank0.top
  - tank1 -> pump22 -> orifice20 -> valve21 -> cstr23
  - tank1 -> pipe26 -> pump27 -> sink28
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank1.volume
  - tank1.amount.A
