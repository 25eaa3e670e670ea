"""The catalogue, its sources and its encodes. An encode that is already in the work folder is kept."""

import hashlib
import os
import shlex
import subprocess
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Any, Iterable, Sequence

IMAGEIO = Path("/usr/lib/python3/dist-packages/imageio/resources/images")
DATA = Path(os.environ.get("VDMCHECK_DATA", "VDMCHECK_DATA")).absolute()
EXACTLY = "flags=bicubic+bitexact+accurate_rnd"


class Kind(Enum):
    VIDEO = "video"
    STILL = "still"


@dataclass(frozen=True)
class Source:
    name: str
    kind: Kind
    origin: Path
    filters: str = "null"
    has_curve: bool = True  # its PQR falls as its rate rises, so it has a true cost

    def path(self, work: Path) -> Path:
        return work / "sources" / (self.name + (".y4m" if self.kind is Kind.VIDEO else ".ppm"))

    def through(self, filters: str) -> "Source":
        name = f"{self.name}-{hashlib.sha256(filters.encode()).hexdigest()[:12]}"
        return replace(self, name=name, filters=f"{self.filters},{filters}") if filters else self


def excerpt(name: str, origin: Path, first_frame: int, size: str) -> Source:
    frames = f"trim=start_frame={first_frame}:end_frame={first_frame + 24},setpts=PTS-STARTPTS"
    return Source(name, Kind.VIDEO, origin, f"{frames},scale={size}:{EXACTLY},format=yuv420p")


SOURCES = [
    Source("akiyo", Kind.VIDEO, DATA / "clips/akiyo_cif_21f.y4m"),
    Source("coastguard", Kind.VIDEO, DATA / "clips/coastguard_cif_21f.y4m"),
    Source("foreman", Kind.VIDEO, DATA / "clips/foreman_cif_21f.y4m"),
    Source("mobile", Kind.VIDEO, DATA / "clips/mobile_cif_25f.y4m"),
    Source("dark", Kind.VIDEO, DATA / "clips/meridian_dark.y4m", has_curve=False),
    Source("sparks", Kind.VIDEO, DATA / "clips/sparks.y4m"),
    Source("anime", Kind.VIDEO, DATA / "clips/sollevante_anime.y4m"),
    Source("screen", Kind.VIDEO, DATA / "clips/screen_pdf.y4m"),
    excerpt("bunny", DATA / "clips/bigbuckbunny_1080p.mp4", 120, "384:216"),
    excerpt("cockatoo", IMAGEIO / "cockatoo.mp4", 0, "384:216"),
    Source("astronaut", Kind.STILL, IMAGEIO / "astronaut.png"),
    Source("chelsea", Kind.STILL, IMAGEIO / "chelsea.png"),
    *(
        Source(name, Kind.STILL, DATA / f"ratings/live-jpeg/ref/{name}.png")
        for name in ("bikes", "caps", "lighthouse", "parrots")
    ),
]

# These need no data folder.
QUICK_SOURCES = [
    *(excerpt(f"cockatoo{first}", IMAGEIO / "cockatoo.mp4", first, "320:180") for first in (0, 70, 140)),
    excerpt("room", IMAGEIO / "realshort.mp4", 0, "320:240"),
    *(source for source in SOURCES if source.kind is Kind.STILL and source.origin.parent == IMAGEIO),
]


@dataclass(frozen=True)
class Change:
    words: str = ""
    nudge: float = 0
    filters: str = ""  # FFmpeg's, which the source goes through before it is encoded

    def __str__(self) -> str:
        nudge = f"rate{self.nudge:+g}" if self.nudge else ""
        return " ".join(filter(None, [self.words, nudge, self.filters])) or "none"


@dataclass(frozen=True)
class Encoder:
    name: str
    kind: Kind
    command: str
    extension: str
    rates: tuple[int, ...]
    slight: tuple[Change, ...]
    tools: tuple[Change, ...]
    compared: dict[str, Change]

    @property
    def one(self) -> tuple[int, ...]:
        return (self.rates[len(self.rates) // 2],)

    @property
    def four(self) -> tuple[int, ...]:
        return self.rates[::2]

    def folder(self, change: Change, work: Path) -> Path:
        """Of its encodes, which are named SOURCE-RATE.EXTENSION by the rate before any nudge."""
        return work / self.name / hashlib.sha256(f"{self.command} {change}".encode()).hexdigest()[:12]

    def encode(self, change: Change, source: Source, rate: int, work: Path) -> Path:
        return self.folder(change, work) / f"{source.name}-{rate}.{self.extension}"


def read_catalogue() -> list[Encoder]:
    def changes(entries: list[Any]) -> tuple[Change, ...]:
        return tuple(Change(entry) if isinstance(entry, str) else Change(**entry) for entry in entries)

    return [
        Encoder(
            name,
            Kind(table["kind"]),
            table["command"],
            table["extension"],
            tuple(table["rates"]),
            changes(table.get("slight", [])),
            changes(table.get("tools", [])),
            {title: Change(words) for title, words in table.get("compared", {}).items()},
        )
        for name, table in tomllib.loads(Path(__file__).with_name("catalogue.toml").read_text()).items()
    ]


def output_of(command: list[str]) -> str:
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if result.returncode != 0:
        raise SystemExit(f"{shlex.join(command)} failed:\n{result.stderr}")
    return result.stdout


def make_file(path: Path, command: list[str]) -> None:
    """Runs a command in which one word is {output}, unless the file is there."""
    if path.exists():
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"draft-{path.name}")
    output_of([str(draft) if word == "{output}" else word for word in command])
    draft.rename(path)


def make_sources(sources: Iterable[Source], work: Path) -> None:
    for source in sources:
        ffmpeg = ["ffmpeg", "-v", "error", "-y", "-i", str(source.origin), "-an", "-vf", source.filters]
        make_file(source.path(work), [*ffmpeg, "{output}"])


def make_encodes(
    encoder: Encoder, change: Change, sources: Sequence[Source], rates: Sequence[int], work: Path
) -> None:
    def encode(job: tuple[Source, int]) -> None:
        source, rate = job
        line = encoder.command.format(
            rate=f"{rate + change.nudge:g}",
            change=change.words,
            reference=shlex.quote(str(source.through(change.filters).path(work))),
            output="{output}",
        )
        make_file(encoder.encode(change, source, rate, work), shlex.split(line))

    make_sources((source.through(change.filters) for source in sources), work)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(encode, [(source, rate) for source in sources for rate in rates]))
