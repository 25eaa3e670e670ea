"""The size of the video stream, in each container."""

import json
import subprocess

from program import ProgramTest

AUDIO = ["-f", "lavfi", "-i", "anoisesrc=seed=1:d=1", "-b:a", "192k", "-ar", "44100"]


class VideoBytesTest(ProgramTest):
    def ffmpeg(self, *words):
        subprocess.run(["ffmpeg", "-v", "error", *words], cwd=self.folder, check=True)

    def setUp(self):
        super().setUp()
        self.ffmpeg(
            "-f", "lavfi", "-i", "testsrc2=s=96x64", "-frames:v", "20", "-pix_fmt", "yuv420p", "a.y4m"
        )

    def sizes(self, name):
        metrics = json.loads(self.vdmcheck("compare", "a.y4m", name, "--metrics=psnr", "--json=-").stdout)[
            "metrics"
        ]
        self.assertEqual(metrics["bytes"], (self.folder / name).stat().st_size)
        return metrics["bytes"], metrics["video_bytes"]

    def test_one_stream_has_one_size_in_any_container(self):
        self.ffmpeg("-i", "a.y4m", "-c:v", "mpeg4", "-g", "20", "-flags", "+global_header", "mpeg4.mp4")
        self.ffmpeg("-i", "a.y4m", "-c:v", "libx264", "-bf", "0", "h264.mp4")
        for source, bare, options in [
            ("mpeg4.mp4", "a.m4v", ["-bsf:v", "dump_extra", "-f", "m4v"]),
            ("h264.mp4", "a.264", []),
        ]:
            self.ffmpeg("-i", source, "-c", "copy", *options, bare)
            whole, video = self.sizes(bare)
            self.assertEqual(whole, video)
            for ending in ["mkv", "mov", "nut"] + ["flv", "ts"] * (bare == "a.264"):
                name = f"{bare}.{ending}"
                self.ffmpeg("-i", source, *AUDIO, "-c:v", "copy", "-c:a", "aac", name)
                self.assertGreater(self.sizes(name)[0], 1.5 * video)
                # MPEG-TS adds a delimiter to each frame. The others frame parameter sets in their own ways.
                self.assertAlmostEqual(
                    self.sizes(name)[1], video + 120 * (ending == "ts"), delta=35, msg=name
                )

    def test_padding_counts_and_a_decoder_of_ones_own_changes_nothing(self):
        self.ffmpeg("-i", "a.y4m", "-c:v", "libvpx", "a.ivf")
        whole, video = self.sizes("a.ivf")
        self.assertEqual(whole - video, 32 + 12 * 20)
        (self.folder / "own.ivf").write_bytes(
            (self.folder / "a.ivf").read_bytes().replace(b"VP80", b"MINE", 1)
        )
        decode = 'decode = ["cp", "{reference}", "{decoded}"]\ndecoded = "d.y4m"\nlimit.bytes.min = 1'
        (self.folder / "q.toml").write_text(
            f'[[case]]\nname = "a"\nreference = "a.y4m"\ntest = "own.ivf"\n{decode}\n'
        )
        [case] = json.loads(self.vdmcheck("run", "q.toml", "--json=-").stdout)["cases"]
        self.assertEqual(case["metrics"]["video_bytes"], video)
        self.ffmpeg("-i", "a.y4m", "a.264")
        with open(self.folder / "a.264", "ab") as stream:
            stream.write(bytes(500))
        self.assertEqual(*self.sizes("a.264"))
