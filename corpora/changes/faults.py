"""The faults of corpora/faults, planted in the decoded pictures of an encode with changed decisions."""

import json
from dataclasses import dataclass
from typing import Optional

from encodes import Change, Kind
from trials import Bench, Json

BLOCK = "between(X/SW,96,111)*between(Y/SH,64,79)"
IN_BLOCK = (104, 72)


@dataclass(frozen=True)
class Fault:
    name: str
    filters: str  # FFmpeg's, in which FRAME is the frame of a fault that has one
    pixel: Optional[tuple[int, int]] = None
    needs_video: bool = False


FAULTS = [
    Fault("luma block", f"geq=i=n:lum='p(X,Y)-24*{BLOCK}':cb='p(X,Y)':enable='eq(n,FRAME)'", IN_BLOCK),
    Fault(
        "chroma block",
        f"geq=i=n:lum='p(X,Y)':cb='p(X,Y)+24*{BLOCK}':cr='p(X,Y)':enable='eq(n,FRAME)'",
        IN_BLOCK,
    ),
    Fault(
        "repeated frame", "split[a][b];[a][b]freezeframes=first=FRAME:last=FRAME:replace=FRAME-1", None, True
    ),
    Fault("flash", "lutyuv=y=val+6:enable='eq(n,FRAME)'"),
    Fault("faint flicker", "lutyuv=y=val+1:enable='mod(n,2)'", None, True),
    Fault("smeared border", "fillborders=bottom=4:mode=smear"),
    Fault("shifted chroma", "chromashift=cbh=1:crh=1"),
]


def is_caught(case: Json, fault: Fault, frame: int) -> bool:
    """By the artefact guard, which names the frame and the place of a fault that has them, and draws it."""
    for guard in case["guards"]:
        if guard["guard"] != "artefact":
            continue
        place = guard["place"]
        x, y = fault.pixel or (place["x"], place["y"])
        holds_pixel = 0 <= x - place["x"] < place["width"] and 0 <= y - place["y"] < place["height"]
        is_drawn = any(drawn["frame"] == guard["frame"] for drawn in case["heat_maps"])
        return holds_pixel and is_drawn and ("FRAME" not in fault.filters or guard["frame"] == frame)
    return False


def plant_faults(bench: Bench, amid: Change) -> tuple[int, list[str]]:
    """How many were planted, and those that were missed."""
    is_video = bench.encoder.kind is Kind.VIDEO
    frame = 10 if is_video else 0
    decode = "ffmpeg -nostdin -v error -i {output} -vf {filters} {decoded}".split()
    keys = f'decode = {json.dumps(decode)}\ndecoded = "decoded.{"y4m" if is_video else "ppm"}"'
    suite = bench.record(Change(), bench.encoder.one, keys)
    planted, missed = 0, []
    for fault in FAULTS:
        if fault.needs_video and not is_video:
            continue
        filters = fault.filters.replace("FRAME-1", str(frame - 1)).replace("FRAME", str(frame))
        for case in bench.run(suite, amid, f"--var=filters={filters}", "--shard=1/1")["cases"]:
            planted += 1
            if not is_caught(case, fault, frame):
                missed.append(f"{fault.name} in {case['name']}")
    return planted, missed
