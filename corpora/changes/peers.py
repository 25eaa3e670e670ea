"""Other programs' scores of an encode. Each is kept in a file beside the encode."""

import json
import math
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from encodes import EXACTLY, output_of

Scores = dict[str, float]  # by metric, on a scale along which a rate curve is nearly straight

# The metrics of stills are slow. They see the key frame, and one in five of the next twenty frames, which
# stands for those five.
FRAME_WEIGHTS = {0: 1, 3: 5, 8: 5, 13: 5, 18: 5}


def convert(video: Path, output: Path, *options: str) -> None:
    output_of(["ffmpeg", "-v", "error", "-threads", "1", "-i", str(video), *options, str(output)])


def by_vmaf(reference: Path, encode: Path, folder: Path) -> Scores:
    decoded, result = folder / "decoded.y4m", folder / "vmaf.json"
    convert(encode, decoded, "-fps_mode", "passthrough")
    inputs = ["--reference", str(reference), "--distorted", str(decoded)]
    output_of(["vmaf", *inputs, "--feature", "psnr_hvs", "--quiet", "--json", "--output", str(result)])
    pooled = json.loads(result.read_text())["pooled_metrics"]
    return {"PSNR-HVS": pooled["psnr_hvs"]["mean"], "VMAF": -math.log(101 - pooled["vmaf"]["mean"])}


def mean_of_frames(program: str, before_number: str, reference: Path, encode: Path, folder: Path) -> float:
    chosen = "+".join(f"eq(n,{frame})" for frame in FRAME_WEIGHTS)
    filters = f"select='{chosen}',scale=in_color_matrix=bt601:{EXACTLY}+full_chroma_int,format=rgb24"
    for side, video in (("reference", reference), ("test", encode)):
        if not (folder / f"{side}1.ppm").exists():
            convert(video, folder / f"{side}%d.ppm", "-vf", filters, "-fps_mode", "passthrough")
    total = 0.0
    for number, weight in enumerate(FRAME_WEIGHTS.values(), 1):
        pictures = [str(folder / f"{side}{number}.ppm") for side in ("reference", "test")]
        (score,) = re.findall(rf"^{before_number}(-?[\d.]+)$", output_of([program, *pictures]), re.MULTILINE)
        total += weight * float(score)
    return total / sum(FRAME_WEIGHTS.values())


def by_ssimulacra2(reference: Path, encode: Path, folder: Path) -> Scores:
    return {"SSIMULACRA 2": mean_of_frames("ssimulacra2", "", reference, encode, folder)}


def by_butteraugli(reference: Path, encode: Path, folder: Path) -> Scores:
    return {
        "Butteraugli": math.log(mean_of_frames("butteraugli_main", "3-norm: ", reference, encode, folder))
    }


@dataclass(frozen=True)
class Peer:
    program: str
    measure: Callable[[Path, Path, Path], Scores]  # the reference, the encode and a folder to work in


PEERS = [Peer("vmaf", by_vmaf), Peer("ssimulacra2", by_ssimulacra2), Peer("butteraugli_main", by_butteraugli)]


def scores_of(peers: list[Peer], reference: Path, encode: Path) -> Scores:
    scores: Scores = {}
    with tempfile.TemporaryDirectory() as folder:
        for peer in peers:
            kept = encode.with_name(f"{encode.name}.{peer.program}.json")
            if not kept.exists():
                kept.write_text(json.dumps(peer.measure(reference, encode, Path(folder))))
            scores |= json.loads(kept.read_text())
    return scores
