# Nothing enters or leaves the loop, so no vessel gives it a pressure. 'flowsheet check' says which point is kept at 1 atm.
# The pump's curve and the losses set the flow, and the valve throttles it through the boiler and the radiator.
name: Heating loop
description: A pump drives water round a boiler, a radiator and a valve, which is turned down after an hour.

fluid: {heat_capacity: 4.18 kJ/(kg*K)}

units:
  pump: {type: pump, head: 6 m - 4 m * (flow / (1 m^3/h))^2, efficiency: 40 %}
  boiler: {type: heater, heat: 8 kW}
  riser: {type: pipe, length: 30 m, diameter: 20 mm, friction_factor: 0.03}
  radiator:
    type: cstr
    volume: 60 L
    elevation: 3 m
    initial: {temperature: 20 degC}
    jacket: {ua: 200 W/K, temperature: 20 degC}     # the room
  valve: {type: valve, kv: 2 m^3/h, opening: {steps: {0 h: 100 %, 1 h: 30 %}}}

streams:
  - pump -> boiler -> riser -> radiator -> valve -> pump

simulation: {end: 2 h, every: 1 min}

outputs:
  flow: pump.flow in m^3/h
  supply: boiler.temperature in degC
  return: radiator.temperature in degC
  pressure: radiator.pressure in bar
  power: pump.power
