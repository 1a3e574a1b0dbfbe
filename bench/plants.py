"""The flowsheets of the benchmark, and the same plants' names in sundials.c."""
import math
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent / "flowsheets"


@dataclass(frozen=True)
class Race:
    peer: str  # the plant and its size, as sundials.c takes them
    solvers: tuple[str, ...]
    error: float
    repeat: int
    flowsheet: str


def ending(end: float, unit: str, *outputs: str) -> str:
    times = ", ".join(f"{end * row / 10:g}{unit}" for row in range(1, 11))
    named = "".join(f"  {name}: {output}\n" for name, output in zip("abc", outputs))
    return f"simulation: {{end: {end}{unit}, times: [{times}]}}\noutputs:\n{named}"


def without_run(path: Path) -> str:
    return path.read_text().split("\nsimulation:")[0] + "\n"


def cascade(tanks: int) -> str:
    """Robertson's kinetics in a ring of stirred tanks: three states a tank."""
    names = [f"R{i}" for i in range(1, tanks + 1)]
    units = "".join(f"  {name}: {{type: cstr, volume: {100 / tanks!r} m^3, initial: {{concentration: {{A: 1 mol/m^3}}}}}}\n" for name in names)
    links = "".join(f"  - {a} -> {b}\n" for a, b in zip(["feed", *names], [*names, "drain"]))
    last = names[-1]
    return f"""components: [A, B, C]
reactions:
  r1: {{equation: A -> B, k: 0.04 1/s}}
  r2: {{equation: 2 B -> B + C, k: 3e7 m^3/(mol*s)}}
  r3: {{equation: B + C -> A + C, k: 1e4 m^3/(mol*s)}}
units:
  feed: {{type: source, flow: 1 m^3/s, concentration: {{A: 1 mol/m^3}}}}
  back: {{type: pump, flow: 1 m^3/s}}
  drain: {{type: sink}}
{units}streams:
{links}  - {last} -> back -> R1
""" + ending(200, " s", f"R{tanks // 2}.concentration.A", f"{last}.concentration.A", f"{last}.concentration.C")


def grid(side: int) -> str:
    """A square of tanks joined by orifices, with a dye."""
    cells = [(i, j) for i in range(side) for j in range(side)]
    last = f"T{side - 1}_{side - 1}"
    pairs = [(f"T{i}_{j}", f"T{k}_{m}") for i, j in cells for k, m in ((i, j + 1), (i + 1, j)) if k < side and m < side] + [(last, "drain")]
    return ("components: [dye]\nunits:\n  feed: {type: source, flow: 0.05 m^3/s, concentration: {dye: 1 mol/m^3}}\n  drain: {type: sink}\n"
            + "".join(f"  T{i}_{j}: {{type: tank, area: 1 m^2, initial: {{level: {2 - (i + j) / (2 * side)!r} m}}}}\n" for i, j in cells)
            + "".join(f"  O{k}: {{type: orifice, coefficient: 0.05 m^2.5/s}}\n" for k in range(len(pairs)))
            + "streams:\n  - feed -> T0_0\n" + "".join(f"  - {a} -> O{k} -> {b}\n" for k, (a, b) in enumerate(pairs))
            + ending(2000, " s", "T0_0.level", f"{last}.level", "T2_2.amount.dye"))


def influent() -> str:
    """Made up: BSM1's constant influent with two peaks a day and lower weekends, for 14 days at 15 minutes."""
    means = dict(S_I=30, S_S=69.5, X_I=51.2, X_S=202.32, X_BH=28.17, X_BA=0, X_P=0, S_O=0, S_NO=0, S_NH=31.56, S_ND=6.95, X_ND=10.59, S_ALK=7, TSS=211.27, Q=18446)
    lines = [",".join(["t_d", *means])]
    for row in range(14 * 96 + 1):
        day = row / 96
        wave = 0.25 * math.sin(2 * math.pi * (day - 0.3)) + 0.12 * math.sin(4 * math.pi * (day - 0.2)) + 0.03 * math.sin(46 * math.pi * day)
        week = 1 - 0.1 * (1 - math.cos(2 * math.pi * (day - 2.5) / 7)) / 2
        factors = {"S_I": 1, "S_ALK": 1, "Q": week * (1 + wave)}
        lines.append(",".join([repr(day), *(f"{mean * factors.get(name, week * (1 + 0.7 * wave)):.5f}" for name, mean in means.items())]))
    return "\n".join(lines) + "\n"


def races() -> dict[str, Race]:
    effluent = (f"{name} in g/m^3" for name in ("R5.concentration.S_NH", "R5.concentration.S_NO", "S.layer1.concentration.X_BH"))
    smog = (f"pot.concentration.{name}" for name in ("NO2", "O3", "PAN"))
    return {
        "tanks": Race("tanks 0", ("dense", "erk"), 1e-6, 2000, without_run(EXAMPLES / "three-tanks.yaml") + ending(3600, " s", "T1.level", "T2.level", "T3.level")),
        "pollu": Race("pollu 0", ("klu", "dense"), 1e-6, 500, without_run(EXAMPLES / "air-pollution.yaml") + ending(60, "", *smog)),
        "bsm1": Race("bsm1 0", ("klu", "erk"), 1e-4, 2, without_run(HERE / "bsm1.yaml") + ending(14, " d", *effluent)),
        "cascade": Race("cascade 1000", ("klu",), 1e-6, 2, cascade(1000)),
        "grid": Race("grid 30", ("klu",), 1e-5, 2, grid(30)),
    }
