"""Prints the SciPy values that ExampleTests expects, from equations reduced by hand. Run: python3 reference.py"""
import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import root

G = 9.80665


def solve(rates, start, stops):
    """The state at each stop after the first. Rates get the middle of the interval too, to pick a signal's step."""
    states = [np.array(start, float)]
    for a, b in zip(stops, stops[1:]):
        states.append(solve_ivp(rates, (a, b), states[-1], "DOP853", args=((a + b) / 2,), rtol=1e-11, atol=1e-13).y[:, -1])
    return np.array(states[1:])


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


np.set_printoptions(precision=9)
print("level-control", solve(level_control, [1, 0, 0.64], [0, 300, 500, 1500, 1800, 2000, 2300])[:, 0])
print("storm-basin", basin_level(solve(storm_basin, [0], [0, 1800, 3600, 5400, 7200, 10800, 14400])[:, 0]))
print("sampling-network", solve(sampling_network, np.zeros(13), [0, 2, 7, 10, 60])[:, 12])
print("bioreactor", solve(bioreactor, [4, 0.05], [0, 10, 60, 70])[:, 1])
print("own-type", solve(own_type, [0, 0, 0], [0, 20, 200, 600])[:, 2])
guess = np.r_[np.tile([2, 1100, 60, 2500, 150, 450, 1.9, 1.2, 2, 1, 4], 5), 12, 18, 30, 70, 360, 350, 340, 330, 320, 6400, 130, 17000]
near = solve_ivp(bsm1, (0, 100), guess, "BDF", rtol=1e-4, atol=1e-5).y[:, -1]
steady = root(lambda y: bsm1(0, y), near, tol=1e-12).x
print("bsm1: ammonium, nitrate, solids, aeration, recycle", steady[[52, 51, 55, 65, 66]], "residual", abs(bsm1(0, steady)).max())
