"""Models the time on many ranks of one thread, from a run on a few ranks of this machine."""

from __future__ import annotations

import argparse
import math
import os
import re
import resource
import subprocess
import tempfile
from collections import Counter, defaultdict

# From so many ranks on, rank 0 only feeds the others.
MEASURED_RANKS = 9
KINDS = {"i": "primes", "l": "lift", "t": "text"}


def processor_seconds(words: list[str]) -> float:
    """Of one process, with its output in a file."""
    with tempfile.TemporaryFile() as output:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(words, stdout=output, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def traffic_report(program: str, job: list[str]) -> str:
    """Rank 0 writes to a file itself, as the single process does, and not through mpirun."""
    with tempfile.NamedTemporaryFile() as output:
        return subprocess.run(
            ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(MEASURED_RANKS),
             "sh", "-c", 'exec "$@" >>"$0"', output.name, program, *job],
            env={**os.environ, "OREMOD_TRAFFIC": "1"}, stderr=subprocess.PIPE, text=True,
            check=True).stderr


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("term", nargs="?", default="binomial(n,k)^50")
    parser.add_argument("--build", default="build", help="the folder of oremod and oremod-mpi")
    parser.add_argument("--ranks", type=int, default=64)
    parser.add_argument("--gbits", type=float, default=100, help="the speed of rank 0's link")
    parser.add_argument("--latency", type=float, default=2e-4, help="seconds for a request")
    options = parser.parse_args()
    job = ["telescope", options.term, "--format", "json", "--threads", "1"]
    alone = processor_seconds([f"{options.build}/oremod", *job])
    report = traffic_report(f"{options.build}/oremod-mpi", job)

    first = re.search(r"(\d+) requests, (\d+) bytes sent, (\d+) bytes received, (\S+) s", report)
    if first is None:
        raise SystemExit(f"rank 0 reported no traffic:\n{report}")
    requests, sent, received, serial = map(float, first.groups())
    counts: Counter[str] = Counter()
    seconds: defaultdict[str, float] = defaultdict(float)
    for count, kind, spent in re.findall(r"(\d+) requests of kind (.), (\S+) s", report):
        counts[kind] += int(count)
        seconds[kind] += float(spent)

    # Nothing is taken to overlap, and a round lasts as long with one request as with all.
    parts = {"rank 0": serial,
             f"{(sent + received) / 1e9:.2f} GB in {requests:.0f} requests":
                 (sent + received) * 8e-9 / options.gbits + requests * options.latency}
    for kind, count in counts.items():
        rounds = math.ceil(count / (options.ranks - 1))
        parts[f"{KINDS[kind]}: {count} requests of {seconds[kind]:.1f} s in all"] = (
            rounds * seconds[kind] / count)
    for name, part in parts.items():
        print(f"{part:7.2f} s  {name}")
    total = sum(parts.values())
    print(f"{total:7.2f} s  on {options.ranks} ranks, {alone / total:.1f} times as fast as "
          f"{alone:.1f} s on one")


if __name__ == "__main__":
    main()
