# usual volumes in m^3: tank0=0.3223 tank1=0.1182
name: A pump between shut links
components: [A, B]
units:
  tank0: {type: tank, shape: cone, bottom_diameter: 0.2839 m, top_diameter: 1.135 m, height: 1.17 m, overflow: {weir_width: 0.3 m}, elevation: 0 m, initial: {level: 0.6207 m, concentration: {A: 0.1433 mol/m^3}}}
  tank1: {type: tank, area: 0.1182 m^2, elevation: 0 m, ports: {side: 0.4128 m}}
  source2: {type: source, flow: {steps: {102.7 s: 9.461 L/s, 443.2 s: 9.129 L/s, 508.3 s: 3.035 L/s, 855.5 s: 4.917 L/s}}, concentration: {A: 0.1151 mol/m^3}}
  junction3: {type: junction, elevation: -0.9094 m}
  pipe4: {type: pipe, length: 34.43 m, diameter: 8.549 cm, roughness: 0.1 mm, cells: 2}
  junction5: {type: junction, elevation: 1.082 m}
  valve6: {type: valve, kv: 128.6 m^3/h, check: true}
  junction7: {type: junction, elevation: -0.3747 m}
  valve8: {type: valve, kv: 289.5 m^3/h, opening: {steps: {33.3 s: 0, 327 s: 0.213, 634 s: 0.6498, 867.8 s: 0}}}
  pump9: {type: pump, flow: 23.75 L/s}
  orifice10: {type: orifice, diameter: 5.787 cm}
  sink11: {type: sink, head: 0.2511 m, concentration: {A: 1.106 mol/m^3}}
  pipe12: {type: pipe, length: 41.26 m, diameter: 9.977 cm, friction_factor: 0.02}
  orifice13: {type: orifice, diameter: 6.702 cm}
  valve14: {type: valve, kv: 122 m^3/h, opening: {steps: {52.95 s: 0.8262, 399.7 s: 0, 554.2 s: 0.1296, 851.8 s: 0.1766}}, characteristic: equal_percentage}
  pump15: {type: pump, head: 2.684 m - 2e4 s^2/m^5 * flow^2, speed: {steps: {134.8 s: 0.6125, 409 s: 0, 610.3 s: 0, 918.4 s: 0}}}
  pump16: {type: pump, flow: 21.69 L/s, speed: {steps: {150.3 s: 0.6482, 379.8 s: 0.6656, 718.3 s: 0.8219, 887.2 s: 0}}}
streams:
  - source2 -> tank0
  - tank1.side -> pipe4 -> junction3
  - tank0 -> valve6 -> junction5
  - junction5 -> valve8 -> junction7
  - junction3 -> pump9 -> tank1
  - tank1.side -> orifice10 -> sink11
  - junction5 -> pipe12 -> tank0
  - tank1 -> orifice13 -> valve14 -> pump15 -> junction7
  - tank1 -> pump16 -> tank0
simulation: {end: 1000 s, every: 125 s}
outputs:
  - tank0.volume
  - tank0.amount.A
  - tank1.volume
  - tank1.amount.A
