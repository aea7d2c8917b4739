"""What the benchmarks share."""
import statistics
import subprocess
import sys
import time
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
PYTHON = sys.executable


def measure(command, stdin=None, runs=3):
    """The median seconds and the peak resident megabytes of a command, whose output is thrown away."""
    seconds, megabytes = [], []
    for _ in range(runs):
        with open(stdin or "/dev/null", "rb") as source:
            started = time.perf_counter()
            # A child of Python would start with Python's own peak, so GNU time stands between.
            done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
            seconds.append(time.perf_counter() - started)
        if done.returncode != 0:
            sys.exit(f"{command} failed: {done.stderr}")
        megabytes.append(int(done.stderr.split()[-1]) / 1024)
    return statistics.median(seconds), max(megabytes)


def table(heading, *rows):
    """Prints a Markdown table."""
    print()
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
