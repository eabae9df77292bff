"""Writes the table of docs/performance.md and its plot, from the results of run.py."""

from __future__ import annotations

import json
import re
import sys
from pathlib import Path
from typing import Any

from cases import FAMILIES

Measure = dict[str, Any]
DOCS = Path(__file__).parents[1] / "docs"
COLUMNS = {"default": "oremod", "one_thread": "1 thread", "reduction": "unsplit",
           "classic": "classic", "maxima": "Maxima", "ore_algebra": "ore_algebra"}


def seconds(result: Measure | None) -> str:
    if result is None or "skipped" in result:
        return ""
    if "seconds" not in result:
        return f"> {result['over']:g}" if "over" in result else "fails"
    value = result["seconds"]
    return f"{value:.{4 if value < 0.1 else 2 if value < 10 else 0}f}"


def size(count: float) -> str:
    return f"{count / 1e6:.0f} MB" if count >= 1e7 else f"{count / 1e3:.{int(count < 1e4)}f} kB"


def table(results: dict[str, dict[str, Measure]]) -> str:
    rows = [["case", "order", "answer", "memory", "target", *COLUMNS.values()]]
    rows.append(["---"] + ["--:"] * (len(rows[0]) - 1))
    for case in (case for family in FAMILIES for case in family.cases):
        tools = results.get(case.name, {})
        own = tools.get("default", {})
        if "seconds" not in own:
            rows.append([case.name, *[""] * 4, *(seconds(tools.get(tool)) for tool in COLUMNS)])
            continue
        # A peer that gives up can look like a fast run.
        for tool, result in tools.items():
            if result.get("order", own["order"]) != own["order"]:
                tools[tool] = {"failed": 1}
        target = "" if case.target is None else f"{case.target:g}"
        rows.append([case.name, str(own["order"] or ""), size(own["bytes"]),
                     f"{own['megabytes']:.0f} MB", target,
                     *(seconds(tools.get(tool)) for tool in COLUMNS)])
    lines = ["| " + " | ".join(row) + " |" for row in rows] + [""]
    for example in ("3", "6"):
        times = {off: seconds(each) for off, each in results[f"switches {example}"].items()}
        lines.append(f"- Classic Zeilberger on Abramov–Le {example} takes {times['none']} s;"
                     f" without the decomposition {times['split']}, the lower bound"
                     f" {times['bound']}, the reuse of systems {times['reuse']},"
                     f" and all three {times['all']}.")
    return "\n".join(lines)


def plot(results: dict[str, dict[str, Measure]]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), layout="tight")
    axes = figure.subplots()
    for tool in ("default", "classic", "maxima", "ore_algebra"):
        points = [(int(case.text.split("^")[1]), results[case.name][tool]["seconds"])
                  for case in FAMILIES[0].cases if "seconds" in results[case.name].get(tool, {})]
        axes.semilogy(*zip(*points), marker="o", label=COLUMNS[tool])
    axes.set(xlabel="s", ylabel="seconds", title="The telescoper of binomial(n,k)^s")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(DOCS / "performance.png", dpi=110, metadata={"Software": None})


def main() -> None:
    results = json.loads(Path(sys.argv[1] if sys.argv[1:] else "build/bench.json").read_text())
    page = DOCS / "performance.md"
    page.write_text(re.sub(r"(?s)(?<=<!-- table -->\n).*(?=<!-- end -->)",
                           lambda _: f"\n{table(results)}\n\n", page.read_text()))
    plot(results)


if __name__ == "__main__":
    main()
