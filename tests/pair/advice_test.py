"""Following the advice of an error gives the right figure."""

import re

from pairs import PairTest

LOSSLESS = "-c:v libx264 -qp 0"


class AdviceTest(PairTest):
    def advised(self, pair):
        """The options of the message, with their values."""
        words = r"--[a-z-]+ (?:\d[\dx+.]*|time|bicubic)"
        options = " ".join(re.findall(words, self.refusal(pair)))
        self.assertTrue(options, pair)
        return f"{pair} {options}"

    def test_a_part_of_a_clip(self):
        for filters in ("trim=end_frame=8", "trim=start_frame=3", "trim=start_frame=2:end_frame=10"):
            self.ff(f"-i ref.y4m -vf {filters},setpts=PTS-STARTPTS -r 30 e.y4m")
            for pair in ("ref.y4m e.y4m", "e.y4m ref.y4m"):
                self.assertEqual(self.pqr(self.advised(pair)), 0, filters)

    def test_a_frame_lost_midway(self):
        self.ff("-i ref.y4m -vf \"select='not(eq(n,5))',setpts=N/30/TB\" -r 30 e.y4m")
        self.assertEqual(self.advised("ref.y4m e.y4m"), "ref.y4m e.y4m --frames 5")
        self.assertEqual(self.pqr("ref.y4m e.y4m --frames 5"), 0)

    def test_a_lower_rate(self):
        self.ff(
            "-i ref.y4m -vf framestep=2 half.y4m",
            "-i half.y4m -vf fps=30 held.y4m",
            f"-i half.y4m {LOSSLESS} e.mp4",
        )
        self.assertRegex(self.refusal("held.y4m e.mp4"), "30 and 15 a second")
        self.assertEqual(self.pqr(self.advised("held.y4m e.mp4")), 0)
        self.ff("-i half.y4m e.yuv")
        self.assertIn("--test-fps", self.refusal("held.y4m e.yuv --pair-by time"))
        self.assertEqual(self.pqr("held.y4m e.yuv --pair-by time --test-fps 15"), 0)

    def test_repeats_against_raw_video(self):
        self.sh("x264 --qp 0 --pulldown double -o e.264 ref.y4m")
        self.ff("-i ref.y4m -vf fps=60 twice.yuv")
        self.assertEqual(self.pqr(self.advised("twice.yuv e.264")), 0)

    def test_a_cropped_or_padded_encode(self):
        for filters in ("crop=176:128:0:8", "crop=160:120:10:4", "pad=192:160", "pad=176:180:0:18"):
            self.ff(f"-i ref.y4m -vf {filters} {LOSSLESS} e.mp4")
            self.assertEqual(self.pqr(self.advised("ref.y4m e.mp4")), 0, filters)

    def test_a_scaled_encode(self):
        self.ff(
            f"-i ref.y4m -vf scale=132:108 {LOSSLESS} small.mp4",
            f"-i ref.y4m -vf scale=132:144 {LOSSLESS} thin.mp4",
        )
        self.sh(
            "aomenc --cpu-used=8 --passes=1 --resize-mode=1 --resize-denominator=16"
            " --resize-kf-denominator=8 --ivf -o e.ivf ref.y4m"
        )
        for name in ("small.mp4", "thin.mp4", "e.ivf"):
            self.assertGreater(self.compare(self.advised(f"ref.y4m {name}"))["metrics"]["psnr_y"], 24, name)

    def test_raw_video_of_another_format(self):
        self.ff("-i ref.y4m -pix_fmt yuv420p10le -strict -1 deep.y4m")
        for pix_fmt, conversion, partner in [
            ("nv12", "-pix_fmt nv12", "ref.y4m"),
            ("yv12", "-vf shuffleplanes=0:2:1 -pix_fmt yuv420p", "ref.y4m"),
            ("yuv444p", "-pix_fmt yuv444p", "ref.y4m"),
            ("yuv420p10le", "-pix_fmt yuv420p10le", "ref.y4m"),
            ("yuv420p", "", "deep.y4m"),
            ("yuv420p12le", "-pix_fmt yuv420p12le", "deep.y4m"),
        ]:
            self.ff(f"-i ref.y4m {conversion} -f rawvideo e.yuv")
            self.assertRegex(self.refusal(f"{partner} e.yuv"), f"as {pix_fmt}: .* --test-pix-fmt")
            self.assertEqual(self.compare(f"{partner} e.yuv --test-pix-fmt {pix_fmt}")["metrics"]["mse_y"], 0)
        self.ff("-i ref.y4m -pix_fmt nv12 e.yuv")
        self.assertIn("nv12", self.refusal("e.yuv e.yuv --size 176x144"))

    def test_a_lost_scan_tag(self):
        self.ff("-i ref.y4m -vf setfield=tff fields.y4m")
        self.assertIn("--scan", self.refusal("fields.y4m ref.y4m"))
        self.assertEqual(self.pqr("fields.y4m ref.y4m --scan tff"), 0)

    def test_a_name_in_capitals(self):
        self.assertIn("'monitor'", self.refusal("ref.png ref.png --display MONITOR"))
