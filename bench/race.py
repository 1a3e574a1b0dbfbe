"""Integration time against SUNDIALS, at equal achieved accuracy."""
import math
import subprocess
from collections.abc import Callable
from pathlib import Path

import plants
from measure import Measured, in_turns, measure

Command = Callable[[float], tuple[object, ...]]


def error(run: Measured, reference: Measured) -> float:
    return max(abs(x - y) / max(map(abs, wanted)) for name, wanted in reference.result["outputs"].items()
               for x, y in zip(run.result["outputs"][name], wanted, strict=True))


def fastest(command: Command, reference: Measured, allowed: float) -> tuple[float, float]:
    """(seconds, rtol) of the quickest run that is accurate enough, and whose next tighter one is too."""
    best, previous = (math.inf, 0.0), None
    for half_decade in range(-2, 8):
        rtol = allowed * 10 ** (-half_decade / 2)
        try:
            run = measure("timeout", 15, *command(rtol))
        except ChildProcessError:
            run = None
        if run is None or error(run, reference) > allowed:
            previous = None
            continue
        best = min(best, previous or best)
        previous = run.solver["seconds"], rtol
        if previous[0] > 2 * best[0]:
            break
    return best


def against_sundials(flowsheet: Path, scratch: Path) -> None:
    peer, influent = scratch / "sundials", scratch / "influent.csv"
    libraries = (f"-lsundials_{part}" for part in ("cvode", "arkode", "nvecserial", "sunlinsolklu", "sunmatrixsparse"))
    subprocess.run(["gcc", "-O3", "-march=native", "-fno-math-errno", "-I/usr/include/suitesparse", plants.HERE / "sundials.c", "-o", peer, "-lm", *libraries], check=True)
    influent.write_text(plants.influent())
    print("| plant | states | error | SUNDIALS | steps | ms | Flowsheet steps | ms | ratio |\n|---|---|---|---|---|---|---|---|---|")
    for name, race in plants.races().items():
        file = scratch / f"{name}.yaml"
        file.write_text(race.flowsheet)

        def theirs(solver: str, repeat: int = race.repeat) -> Command:
            return lambda rtol: (peer, *race.peer.split(), solver, rtol, repeat, influent)

        def ours(rtol: float) -> tuple[object, ...]:
            return flowsheet, "run", file, "--json", "--rtol", rtol, "--repeat", race.repeat

        reference = measure(*theirs(race.solvers[0], 1)(race.error * 1e-4))
        (_, their_rtol), solver = min((fastest(theirs(each), reference, race.error), each) for each in race.solvers)
        _, our_rtol = fastest(ours, reference, race.error)
        if not (their_rtol and our_rtol):
            raise SystemExit(f"{name}: {'Flowsheet' if their_rtol else 'SUNDIALS'} did not reach an error of {race.error:g}")
        other, own = (min((run.solver for run in runs), key=lambda work: work["seconds"]) for runs in in_turns(5, theirs(solver)(their_rtol), ours(our_rtol)))
        print(f"| {name} | {own['states']} | {race.error:.0e} | {solver} | {other['steps']} | {other['seconds'] * 1e3:.3g} "
              f"| {own['steps']} | {own['seconds'] * 1e3:.3g} | {own['seconds'] / other['seconds']:.2f} |", flush=True)
