"""The three-tank example as a user of SciPy would write it."""
import json
from math import exp, pi, sqrt

from scipy.integrate import solve_ivp

C = pi / 100 * sqrt(2 * 9.81)


def rates(t: float, h: list[float]) -> list[float]:
    q1, q2, q3 = C * sqrt(h[0] - h[1]), C * sqrt(h[1] - h[2]), C * sqrt(h[2])
    feed = 0.055 if t >= 50 else 0.05
    return [(0.05 - q1) / (pi / 4 * (1 + 0.75 * h[0]) ** 2), (0.05 + q1 - q2) / (pi * exp(2 * h[1])), (feed + q2 - q3) / h[2] ** 2]


run = solve_ivp(rates, (0, 3600), [1.807, 1.68, 1.162], method="LSODA", rtol=1e-6, atol=1e-9, t_eval=range(0, 3601, 600))
print(json.dumps({"time": run.t.tolist(), "levels": run.y.tolist()}))
