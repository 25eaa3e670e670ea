"""Times `vdmcheck explore` in Chromium, from a slider's event to the frame that shows the new map.

    /usr/bin/python3 bench/explore_latency.py build/bin/vdmcheck PHOTOGRAPH

It needs the packages of the tests. Its peer is `vdmcheck compare --html`, the other way to see such a map.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/page"))
from browser import start_chromium  # noqa: E402

SIZES = [(512, 512), (1920, 1080)]
SLIDERS = {"blur": 1.0, "noise": 4.0, "chroma": 2.0, "blocking": 1.0, "banding": 6.0, "ppd": 40.0}
MOVES = 9
MOVE = """const [name, value, done] = arguments;
const settle = (then) => requestAnimationFrame(() =>
  document.querySelector("[aria-busy=true]") || !document.querySelector(".viewer") ? settle(then) : then());
settle(() => {
  const input = document.querySelector(`[name=${name}]`);
  const start = performance.now();
  input.value = value;
  input.dispatchEvent(new Event("input"));
  settle(() => done(performance.now() - start));
});"""


def slider_milliseconds(program: str, picture: Path) -> dict[str, float]:
    """The median of each slider's moves."""
    with subprocess.Popen(
        [program, "explore", picture, "--model=jnd3"], stdout=subprocess.PIPE, text=True
    ) as server:
        assert server.stdout is not None
        driver = start_chromium()
        try:
            address = server.stdout.readline()
            medians = {}
            for name, first in SLIDERS.items():
                driver.get(address)
                if name == "ppd":
                    driver.execute_async_script(MOVE, "blocking", 1)
                moves = [driver.execute_async_script(MOVE, name, first * (1 + i / 8)) for i in range(MOVES)]
                medians[name] = statistics.median(moves)
            return medians
        finally:
            driver.quit()
            server.terminate()


def page_milliseconds(program: str, picture: Path) -> float:
    encode = picture.with_suffix(".jpg")
    Image.open(picture).save(encode)
    start = time.monotonic()
    words = [program, "compare", str(picture), str(encode), "--model=jnd3", f"--html={encode}.html"]
    subprocess.run(words, check=True, capture_output=True)
    return 1000 * (time.monotonic() - start)


def main(program: str, photograph: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder, "picture.png")
        for width, height in SIZES:
            Image.open(photograph).convert("RGB").resize((width, height)).save(picture)
            medians = slider_milliseconds(program, picture)
            ratio = page_milliseconds(program, picture) / max(medians.values())
            times = ", ".join(f"{name} {median:.0f}" for name, median in medians.items())
            print(
                f"{width}x{height}, ms: {times}; the slowest is {ratio:.1f} times as fast as writing a page"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
