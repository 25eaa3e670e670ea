"""A replicate's reference is the clip mirrored and shifted, in its own format. FFmpeg reads both."""

import json
import subprocess

import numpy
from program import ProgramTest

# The first few replicates: whether each is mirrored, and its steps to the right and down.
VARIATIONS = [(False, 0, 0), (True, 1, -1), (False, 2, 2), (True, 3, -3), (True, -4, 1)]
KEEPS_INPUT = ["sh", "-c", 'cp "$1" "seen/$(ls seen | wc -l)"; cp "$1" "$2"', "sh", "{reference}", "{output}"]


class VariantsTest(ProgramTest):
    def ffmpeg(self, *words):
        return subprocess.run(
            ["ffmpeg", "-v", "error", "-y", *words], cwd=self.folder, check=True, capture_output=True
        ).stdout

    def make(self, name, pix_fmt, *options, frames=1):
        source = "testsrc2=s=64x48,format=yuv444p,noise=alls=40:allf=t"
        self.ffmpeg(
            "-f", "lavfi", "-i", source, "-frames:v", str(frames), "-pix_fmt", pix_fmt, *options, name
        )

    def variants(self, name, keys=""):
        (self.folder / "seen").mkdir(exist_ok=True)
        for old in (self.folder / "seen").iterdir():
            old.unlink()
        case = f'name = "c"\njudge = "efficiency"\nreference = "{name}"\noutput = "{name}"\n'
        case += f"encode = {json.dumps(KEEPS_INPUT)}"
        (self.folder / "q.toml").write_text(f"[[case]]\n{case}\n{keys}\n")
        self.vdmcheck(
            "run", "q.toml", "--backend=cpu", "--update-baseline", f"--replicates={len(VARIATIONS)}"
        )
        return [self.folder / f"seen/{index}" for index in range(len(VARIATIONS))]

    def assert_moved(self, files, planar, subsampling=(1, 1), rows_a_step=1, reading=()):
        """`planar` holds the samples unchanged, in three or four planes."""
        sizes = [
            (48, 64),
            *[(48 // subsampling[0], 64 // subsampling[1])] * 2,
            *[(48, 64)] * planar.startswith("gbrap"),
        ]
        kind = "<u2" if planar.endswith("le") else "u1"

        def planes(file):
            samples = numpy.frombuffer(
                self.ffmpeg(*reading, "-i", file, "-f", "rawvideo", "-pix_fmt", planar, "-"), kind
            )
            ends = numpy.cumsum([rows * columns for rows, columns in sizes])
            parts = numpy.split(samples.reshape(-1, ends[-1]), ends[:-1], axis=1)
            return [part.reshape(-1, *size) for part, size in zip(parts, sizes)]

        original = planes(files[0])
        for file, (is_mirrored, right, down) in zip(files, VARIATIONS):
            for before, after in zip(original, planes(file)):
                rows, columns = before.shape[1:]
                top = 16 - down * rows_a_step * rows // sizes[1][0]
                left = 16 - right * columns // sizes[1][1]
                padded = numpy.pad(
                    before[..., ::-1] if is_mirrored else before, [(0, 0), (16, 16), (16, 16)], "reflect"
                )
                numpy.testing.assert_array_equal(
                    after, padded[:, top:, left:][:, :rows, :columns], f"{planar} {file}"
                )

    def test_y4m_keeps_its_header_and_its_fields(self):
        for pix_fmt, subsampling, options in [
            ("yuv420p", (2, 2), ["-color_range", "pc"]),
            ("yuv422p10le", (1, 2), ["-strict", "-1"]),
            ("yuv420p", (2, 2), ["-vf", "setfield=tff"]),
        ]:
            self.make("a.y4m", pix_fmt, *options, frames=3)
            files = self.variants("a.y4m")
            self.assert_moved(files, pix_fmt, subsampling, 2 if "-vf" in options else 1)
            self.assertEqual(
                len({(file.read_bytes().split(b"\n")[0], file.stat().st_size) for file in files}), 1
            )

    def test_raw_video_keeps_its_layout(self):
        for pix_fmt, planar, subsampling in [
            ("yuv420p10le", "yuv420p10le", (2, 2)),
            ("nv12", "yuv420p", (2, 2)),
            ("uyvy422", "yuv422p", (1, 2)),
            ("bgr24", "gbrp", (1, 1)),
        ]:
            self.make("a.yuv", pix_fmt, frames=2)
            files = self.variants("a.yuv", f'size = "64x48"\npix_fmt = "{pix_fmt}"\nfps = 25')
            self.assert_moved(
                files, planar, subsampling, reading=["-f", "rawvideo", "-s", "64x48", "-pix_fmt", pix_fmt]
            )

    def test_png_keeps_its_kind_and_its_other_chunks(self):
        tags = ["-color_primaries", "bt709", "-color_trc", "gamma22"]
        for pix_fmt, planar, options in [
            ("rgb24", "gbrp", tags),
            ("rgba64be", "gbrap16le", []),
            ("pal8", "gbrp", []),
            ("monob", "gbrp", []),
            ("rgb24", "gbrp", ["-flags", "+ildct"]),
        ]:
            self.make("a.png", pix_fmt, *options)
            files = self.variants("a.png")
            self.assert_moved(files, planar)
            self.assertEqual(len({file.read_bytes().split(b"IDAT")[0][:-4] for file in files}), 1)

    def test_pnm_of_each_kind(self):
        for name, pix_fmt, planar in [
            ("a.ppm", "rgb48be", "gbrp16le"),
            ("a.pgm", "gray", "gbrp"),
            ("a.pam", "rgba", "gbrap"),
        ]:
            self.make(name, pix_fmt)
            self.assert_moved(self.variants(name), planar, reading=["-f", f"{name[2:]}_pipe"])
        samples = " ".join(str(index * 37 % 256) for index in range(64 * 48))
        (self.folder / "a.pgm").write_text(f"P2\n# a remark\n64 48\n255\n{samples}\n")
        self.assert_moved(self.variants("a.pgm"), "gbrp")
