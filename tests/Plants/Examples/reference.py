"""Prints the SciPy values that ExampleTests expects, from equations reduced by hand. Run: python3 reference.py"""
import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from scipy.optimize import root

G = 9.80665


def solve(rates, start, stops, method="DOP853"):
    """The state at each stop after the first. Rates get the middle of the interval too, to pick a signal's step."""
    states = [np.array(start, float)]
    for a, b in zip(stops, stops[1:]):
        states.append(solve_ivp(rates, (a, b), states[-1], method, args=((a + b) / 2,), rtol=1e-11, atol=1e-13).y[:, -1])
    return np.array(states[1:])


def three_tanks(t, h, during):
    """Levels in metres. The first tank is a cone whose diameter grows from 1 m to 4 m over its 4 m."""
    def orifice(drop):
        return np.pi / 100 * np.sign(drop) * np.sqrt(2 * 9.81 * abs(drop))

    q1, q2, q3 = orifice(h[0] - h[1]), orifice(h[1] - h[2]), orifice(h[2])
    feed3 = 0.05 if during < 50 else 0.055
    areas = [np.pi / 4 * (1 + 0.75 * h[0]) ** 2, np.pi * np.exp(2 * h[1]), h[2] ** 2]
    return np.array([0.05 - q1, 0.05 + q1 - q2, feed3 + q2 - q3]) / areas


def overflow_rate(rate):
    """The volume, and the mass fraction of B, which an overflow does not change."""
    def rates(t, y, _):
        volume, fraction = y
        return [0.01 - rate * max(0, volume - 2), 0.01 * (0.4 - fraction) / volume]

    return rates


def blend_density(w):
    return 998 - 120 * w - 90 * w**2


def variable_density(t, y, _):
    """The mass fraction of alcohol: rho V dw/dt = F1 rho1 (1 - w)."""
    return 0.01 * blend_density(1) * (1 - y) / (2 * blend_density(y))


def blend_outflow(w):
    """In L/s, from the mass balance V rho'(w) dw/dt = F1 rho1 - F2 rho."""
    gain = 2 * (-120 - 180 * w) * variable_density(0, w, 0)
    return 1000 * (0.01 * blend_density(1) - gain) / blend_density(w)


def quadruple_tank(t, h, _):
    """Levels in centimetres."""
    q1, q2 = 3.15 * 3.14, 3.15 * 3.29
    out = np.array([0.071, 0.057, 0.071, 0.057]) * np.sqrt(2 * 981 * np.maximum(h, 0))
    fed = np.array([0.43 * q1 + out[2], 0.34 * q2 + out[3], 0.66 * q2, 0.57 * q1])
    return (fed - out) / [28, 32, 28, 32]


def exothermic_reactor(t, y, _):
    """In mol/L, kelvins and minutes. The liquid holds 239 J/(L K)."""
    c, temperature = y
    rate = 7.2e10 * np.exp(-8750 / temperature) * c
    cooling = 5e4 * (temperature - 305) / 100
    return [1 - c - rate, 350 - temperature + (5e4 * rate - cooling) / 239]


def gas_drum(t, y, _):
    """The pressure in atmospheres and the mole fraction of methane, in minutes."""
    pressure, methane = y
    moles_per_atm = 101325 * 0.1 / (8.31446261815324 * 304.65)
    return [(3 - 2 / 3 * (pressure - 2)) / moles_per_atm, 3 * (0.5 - methane) / (moles_per_atm * pressure)]


def reactors_in_series(t, c, _):
    return [(1 - c[0]) / 4 - 1.5 * c[0] ** 2, (c[0] - c[1]) / 20 - 1.5 * c[1] ** 2]


def van_de_vusse(t, y, _):
    """In mol/L, degrees Celsius, kilojoules and hours."""
    a, b, inside, jacket = y
    k = 1.287e12 * np.exp(-9758.3 / (inside + 273.15))
    pairing = 9.043e9 * np.exp(-8560 / (inside + 273.15)) * a**2
    wall = 4032 * 0.215 * (jacket - inside)
    heat = -4.2 * k * a + 11 * k * b + 41.85 * pairing + wall / 10
    return [
        14.19 * (5.1 - a) - k * a - pairing,
        -14.19 * b + k * (a - b),
        14.19 * (104.9 - inside) + heat / (0.9342 * 3.01),
        (-1113.5 - wall) / 10,
    ]


def batch_reactor(hours):
    return expm(hours * np.array([[-2, 1, 0], [2, -2.25, 0], [0, 1.25, 0]])) @ [1, 0, 0]


def absorber(minutes):
    """Oil comes down at 0.2 /min, and air goes up at 0.25 /min with half the oil's concentration."""
    matrix = 0.2 * np.eye(5, k=-1) - 0.325 * np.eye(5) + 0.125 * np.eye(5, k=1)
    settled = np.linalg.solve(matrix, [0, 0, 0, 0, -0.25 * 0.1])
    return settled - expm(minutes * matrix) @ settled


def level_control(t, y, during):
    level, integral, opening = y
    action = -2 * ((1 if during < 300 else 1.5) - level)
    raw = 0.64 + action + integral
    output = np.clip(raw, 0, 1)
    feed = 0.025 if 1500 < during < 1800 else 0.01
    return [(feed - 0.05 * opening * np.sqrt(G * level / 100)) / 2, (action + output - raw) / 120, (output - opening) / 5]


def basin_level(volume):
    return np.interp(volume, [0, 150, 400, 750, 1200], [0, 0.5, 1, 1.5, 2])


def storm_basin(t, y, _):
    runoff = np.interp(t / 60, [0, 15, 30, 45, 60, 75, 90, 120, 150, 180], [0, 40, 180, 460, 520, 340, 190, 70, 20, 0]) / 1000
    level = basin_level(y[0])
    return [runoff - 0.61 * np.pi * 0.01 * np.sqrt(2 * G * level) - 1.84 * 2 * max(0, level - 1.5) ** 1.5]


def sampling_network(t, c, during):
    """The reactor, ten cells of line, the filter and the analyser, in litres and minutes."""
    feed = 10 if 2 < during < 7 else 0
    reactor = (100 * feed + 1.98 * c[11] - 101.98 * c[0]) / 2000
    return [reactor, *(2 / 0.4 * (c[:10] - c[1:11])), 2 * (c[10] - c[11]), 0.02 / 0.005 * (c[11] - c[12])]


def bioreactor(t, y, during):
    dilution, growth = 0.3 if during < 60 else 0.7, 0.53 * y[0] / (0.12 + y[0]) * y[1]
    return [dilution * (4 - y[0]) - growth / 0.4, growth - dilution * y[1]]


def own_type(t, y, _):
    return [0.1 * (100 - y[0]) - 0.1 * y[0], (y[0] - y[1]) / 30 - 0.1 * y[1], 1e-3 * y[1] * 0.8 * (1 - y[2] / 2)]


def bsm1(t, y):
    """In grams, cubic metres and days. The settler holds only solids, which changes no steady state."""
    c, layers, (air, pumping) = y[:55].reshape(5, 11), y[55:65], y[65:]
    ss, xi, xs, bh, ba, xp, so, no, nh, nd, xnd = c.T
    kla, recycle = np.clip(25 * (2 - so[4]) + air, 0, 360), np.clip(1e4 * (1 - no[1]) + pumping, 0, 92230)
    aerobic, anoxic = so / (0.2 + so), 0.8 * 0.2 / (0.2 + so) * no / (0.5 + no)
    p1, p2 = 4 * ss / (10 + ss) * aerobic * bh, 4 * ss / (10 + ss) * anoxic * bh
    p3, decay, p6 = 0.5 * nh / (1 + nh) * so / (0.4 + so) * ba, 0.3 * bh + 0.05 * ba, 0.05 * nd * bh
    lysis = 3 * bh / (0.1 * bh + xs) * (aerobic + anoxic)
    made = np.array([
        lysis * xs - (p1 + p2) / 0.67, 0 * xi, 0.92 * decay - lysis * xs, p1 + p2 - 0.3 * bh, p3 - 0.05 * ba, 0.08 * decay,
        np.array([0, 0, 240, 240, kla]) * (8 - so) - 0.33 / 0.67 * p1 - 4.33 / 0.24 * p3, p3 / 0.24 - 0.33 / (2.86 * 0.67) * p2,
        p6 - 0.08 * (p1 + p2 + p3) - p3 / 0.24, lysis * xnd - p6, 0.0752 * decay - lysis * xnd]).T
    fed = 0.75 * c[4, 1:6].sum()
    returned = c[4] * np.where([0, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1], layers[9] / fed, 1)
    sewer, flow = np.array([69.5, 51.2, 202.32, 28.17, 0, 0, 0, 0, 31.56, 6.95, 10.59]), 2 * 18446 + recycle
    entering = np.vstack([(18446 * (sewer + returned) + recycle * c[4]) / flow, c[:4]])
    reactors = flow * (entering - c) / np.array([[1000], [1000], [1333], [1333], [1333]]) + made
    x = layers - 0.00228 * fed
    own = layers * np.clip(474 * (np.exp(-0.000576 * x) - np.exp(-0.00286 * x)), 0, 250)
    flux = np.where((np.arange(9) < 4) & (layers[1:] <= 3000), own[:9], np.minimum(own[:9], own[1:]))
    up, down = 18061 / 1500, 18831 / 1500
    carried = np.r_[up * (layers[1:5] - layers[:4]), (up + down) * (fed - layers[4]), down * (layers[4:9] - layers[5:])]
    return np.r_[reactors.ravel(), (carried + np.r_[0, flux] - np.r_[flux, 0]) / 0.4, 25 * (2 - so[4]) / 0.002, 1e4 * (1 - no[1]) / 0.025]


def surge_tank(t, y, _):
    """The shaft's level over the lake, and the tunnel's flow, as a rigid column."""
    surge, flow = y
    tunnel, shaft = np.pi / 4 * 2.5**2, np.pi / 4 * 8**2
    loss = 0.015 * 2000 / 2.5 * flow * abs(flow) / (2 * G * tunnel**2)
    return [(flow - np.interp(t, [60, 70], [10, 0])) / shaft, G * tunnel / 2000 * (-surge - loss)]


np.set_printoptions(precision=9)
levels = solve(three_tanks, [1.807, 1.68, 1.162], [0, 50, 600, 1800, 3600])[1:]
print("three-tanks: h1, h2, h3", *levels.T, "slope", [three_tanks(0, h, 3600)[2] for h in levels])
for rate in 0.1, 10000:
    fractions = solve(overflow_rate(rate), [1, 0], [0, 50, 100, 150, 1000], "Radau")[[0, 2, 3], 1]
    print("overflow-rate", rate, fractions * 1000 / 0.046)
alcohol = np.r_[0, solve(variable_density, [0], [0, 100, 300, 1000])[:, 0]]
print("variable-density: alcohol, outflow, density", alcohol, blend_outflow(alcohol), blend_density(alcohol))
print("quadruple-tank: h1, h2", *solve(quadruple_tank, np.zeros(4), [0, 20, 100, 600]).T[:2])
print("exothermic-reactor: c, T", *solve(exothermic_reactor, [0.8, 330], [0, 1, 5, 10], "Radau").T)
print("gas-drum: p, methane", *solve(gas_drum, [5, 0.25], [0, 5, 20, 60]).T)
print("reactors-in-series: c1, c2", *solve(reactors_in_series, [0.3833, 0.09005], [0, 1, 5, 100]).T)
print("van-de-vusse: B, T, jacket", solve(van_de_vusse, [1, 0.5, 100, 100], [0, 5])[0, 1:])
print("batch-reactor: B", np.array([batch_reactor(hours)[1] for hours in range(5)]), "C", batch_reactor(4)[2])
print("absorber: x1, x3, x5", *np.array([absorber(10), absorber(500)]).T[::2])
print("level-control", solve(level_control, [1, 0, 0.64], [0, 300, 500, 1500, 1800, 2000, 2300])[:, 0])
print("storm-basin", basin_level(solve(storm_basin, [0], [0, 1800, 3600, 5400, 7200, 10800, 14400])[:, 0]))
print("sampling-network", solve(sampling_network, np.zeros(13), [0, 2, 7, 10, 60])[:, 12])
print("bioreactor", solve(bioreactor, [4, 0.05], [0, 10, 60, 70])[:, 1])
print("own-type", solve(own_type, [0, 0, 0], [0, 20, 200, 600])[:, 2])
print("surge-tank", solve(surge_tank, [-2.539, 10], [0, 60, 70, 150, 300, 1200])[2:, 0])
guess = np.r_[np.tile([2, 1100, 60, 2500, 150, 450, 1.9, 1.2, 2, 1, 4], 5), 12, 18, 30, 70, 360, 350, 340, 330, 320, 6400, 130, 17000]
near = solve_ivp(bsm1, (0, 100), guess, "BDF", rtol=1e-4, atol=1e-5).y[:, -1]
steady = root(lambda y: bsm1(0, y), near, tol=1e-12).x
print("bsm1: ammonium, nitrate, solids, aeration, recycle", steady[[52, 51, 55, 65, 66]], "residual", abs(bsm1(0, steady)).max())
