name: E5, a chemical pyrolysis
check_dimensions: false
parameters: {A: 7.89e-10, B: 1.1e7, C: 1.13e3, M: 1e6}
units:
  m:
    type: equations
    variables: {y1: 1.76e-3, y2: 0, y3: 0, y4: 0}
    equations:
      - der(y1) = -A * y1 - B * y1 * y3
      - der(y2) = A * y1 - M * C * y2 * y3
      - der(y3) = A * y1 - B * y1 * y3 - M * C * y2 * y3 + C * y4
      - der(y4) = B * y1 * y3 - C * y4
simulation: {end: 1e5, atol: 1e-20}
outputs: {y1: m.y1, y2: m.y2, y3: m.y3, y4: m.y4}
