"""Runs a command, and measures it."""
import json
import subprocess
import tempfile
import time
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Measured:
    result: dict[str, Any]
    seconds: float
    mebibytes: float

    @property
    def solver(self) -> dict[str, Any]:
        return self.result["solver"]


def measure(*command: object) -> Measured:
    """The JSON that a command prints, with its whole time and peak memory. Raises ChildProcessError if it fails."""
    # GNU time is a small parent. A child of this process would inherit its peak memory.
    with tempfile.NamedTemporaryFile() as kibibytes:
        began = time.perf_counter()
        child = subprocess.run([str(word) for word in ("/usr/bin/time", "-f", "%M", "-o", kibibytes.name, *command)], capture_output=True, check=False)
        seconds = time.perf_counter() - began
        if child.returncode != 0:
            raise ChildProcessError(" ".join(map(str, command)))
        return Measured(json.loads(child.stdout) if child.stdout.startswith(b"{") else {}, seconds, int(kibibytes.read()) / 1024)


def in_turns(rounds: int, *commands: tuple[object, ...]) -> list[list[Measured]]:
    """Each command's runs, taken in turns so that a slow spell of the machine falls on them all."""
    return [list(runs) for runs in zip(*([measure(*command) for command in commands] for _ in range(rounds)))]
