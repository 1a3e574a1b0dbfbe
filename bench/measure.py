"""Runs a command, and measures it."""
import json
import os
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
    with tempfile.TemporaryFile() as printed:
        began = time.perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=printed, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        if status != 0:
            raise ChildProcessError(" ".join(map(str, command)))
        printed.seek(0)
        text = printed.read()
    return Measured(json.loads(text) if text.startswith(b"{") else {}, seconds, usage.ru_maxrss / 1024)


def in_turns(rounds: int, *commands: tuple[object, ...]) -> list[list[Measured]]:
    """Each command's runs, taken in turns so that a slow spell of the machine falls on them all."""
    return [list(runs) for runs in zip(*([measure(*command) for command in commands] for _ in range(rounds)))]
