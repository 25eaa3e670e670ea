"""Puts a change before vdmcheck as a user would: records a baseline of the old encodes, and runs the new."""

import json
import math
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

import numpy
from numpy.typing import NDArray

from encodes import Change, Encoder, Source

Json = dict[str, Any]
Curves = dict[str, NDArray[numpy.float64]]
QUALITIES = ("pqr_mean", "psnr_y_mean", "ssim_y_db")


def results_of(command: list[str]) -> Json:
    """Of a run that writes its JSON to standard output, and measures every case."""
    result = subprocess.run(command, capture_output=True, text=True)
    document: Json = json.loads(result.stdout or "{}")
    if result.returncode not in (0, 1) and "change" not in document:
        raise SystemExit(f"{shlex.join(command)}:\n{result.stderr}")
    return document


@dataclass(frozen=True)
class Bench:
    program: Path
    model: str
    work: Path
    encoder: Encoder
    sources: tuple[Source, ...]

    def suite(self, name: str, rates: Sequence[int], more_keys: str = "") -> Path:
        lines = ['[vars]\nfilters = "null"']
        lines += [f'[defaults]\njudge = "efficiency"\nmodel = "{self.model}"\nmetrics = ["jnd", "psnr"]']
        lines += [f"sweep = {{ rate = {list(rates)} }}", more_keys]
        for source in self.sources:
            lines += [
                f'[[case]]\nname = "{source.name}"',
                f"reference = {json.dumps(str(source.path(self.work)))}",
                f'test = "{{encodes}}/{source.name}-{{rate}}.{self.encoder.extension}"',
            ]
        path = self.work / "suites" / self.encoder.name / f"{self.model}-{name}.toml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(lines) + "\n")
        return path

    def run(self, suite: Path, change: Change, *options: str) -> Json:
        """Each change keeps its results, so that judging it again measures only what fails."""
        encodes = self.encoder.folder(change, self.work)
        command = [
            str(self.program),
            "run",
            str(suite),
            f"--var=encodes={encodes}",
            "--backend=cpu",
            "--resume",
        ]
        command += [f"--out={encodes / self.model}", "--json=-", *options]
        return results_of(command)

    def record(self, change: Change, rates: Sequence[int], more_keys: str = "") -> Path:
        name = f"{self.encoder.folder(change, self.work).name}-{len(rates)}{'-decoded' if more_keys else ''}"
        suite = self.suite(name, rates, more_keys)
        suite.with_suffix(".baseline.toml").unlink(missing_ok=True)
        self.run(suite, change, "--update-baseline")
        return suite

    def curves(self, dense: Path, change: Change) -> Curves:
        """By source: each of QUALITIES, and then the logarithm of the video's bytes, at each rate."""
        points: dict[str, list[list[float]]] = {source.name: [] for source in self.sources}
        # Shards give no verdict, so this measures and no more.
        for case in self.run(dense, change, "--shard=1/1")["cases"]:
            pqr, *others, size = (case["metrics"][name] for name in (*QUALITIES, "video_bytes"))
            points[case["name"].split("-rate=")[0]].append([math.log(pqr), *others, math.log(size)])
        return {
            source.name: numpy.array(points[source.name]).T for source in self.sources if source.has_curve
        }


def true_cost(old: Curves, new: Curves, row: int = 0) -> float:
    """In percent, by the quality in that row, over the sources whose curves overlap. NaN if none do.

    It shares nothing with the judge: least-squares parabolas through all the rates.
    """
    gaps = []
    for name in old:
        before, after = (curves[name][[row, -1]] for curves in (old, new))
        low, high = max(before[0].min(), after[0].min()), min(before[0].max(), after[0].max())
        if low >= high:
            continue
        qualities = numpy.linspace(low, high)
        old_bytes, new_bytes = (numpy.polyval(numpy.polyfit(x, y, 2), qualities) for x, y in (before, after))
        gaps.append(numpy.mean(new_bytes - old_bytes))
    return 100 * math.expm1(numpy.mean(gaps)) if gaps else math.nan


def with_fewer_bytes(suite: Path, percent: float) -> Path:
    """A copy whose baseline is so much smaller, which adds exactly that loss to any change."""
    copy = suite.with_name(f"{suite.stem}-{percent:g}-percent.toml")
    copy.write_text(suite.read_text())
    baseline = re.sub(
        r"(?<=metrics\.video_bytes = ).*",
        lambda line: re.sub(r"\d+", lambda size: str(round(int(size[0]) / (1 + percent / 100))), line[0]),
        suite.with_suffix(".baseline.toml").read_text(),
    )
    copy.with_suffix(".baseline.toml").write_text(baseline)
    return copy
