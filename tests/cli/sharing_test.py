"""Work that is not done twice: the reference of a sweep, and an encode that is the baseline's."""

import json
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import ProgramTest

SWEEP = """
[[case]]
name = "x"
model = "{model}"
reference = "ref.y4m"
test = "{{folder}}/{{name}}"
sweep = {{ name = {names} }}
limit = {{ pqr = {{ max = 1000 }} }}
"""
ONE = '[[case]]\nname = "x"\nmodel = "jnd2"\nreference = "ref.y4m"\ntest = "20.264"\n'
RATES = [f"{crf}.264" for crf in range(20, 40, 2)]


def ffmpeg(folder, *words):
    subprocess.run(["ffmpeg", "-nostdin", "-v", "error", *words], cwd=folder, check=True)


class WithEncodes(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.made = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.made)
        ffmpeg(
            cls.made,
            "-f",
            "lavfi",
            "-i",
            "testsrc2=96x64",
            "-frames:v",
            "6",
            "-pix_fmt",
            "yuv420p",
            "ref.y4m",
        )
        outputs = [word for name in RATES for word in ("-crf", name[:2], name)]
        outputs += ["-frames:v", "4", "short.264", "-vf", "tpad=stop=2", "long.264"]
        outputs += ["-pix_fmt", "yuv444p10le", "deep.264"]
        ffmpeg(cls.made, "-i", "ref.y4m", *outputs)
        (cls.made / "junk.264").write_text("no video")

    def setUp(self):
        super().setUp()
        self.folder = shutil.copytree(self.made, self.folder / "work")

    def cases(self, *options, status=0):
        result = self.vdmcheck("run", "q.toml", "--json", "-", *options, check=False)
        self.assertEqual(result.returncode, status, result.stderr)
        return json.loads(result.stdout)["cases"]


class Sweep(WithEncodes):
    def expect_as_alone(self, model, names, status=0):
        (self.folder / "q.toml").write_text(SWEEP.format(model=model, names=json.dumps(names)))
        together = self.cases("--var", "folder=.", status=status)
        self.assertEqual(len(together), len(names))
        for case in together:
            own = self.cases("--var", "folder=.", "--case", case["name"], status=2 if "error" in case else 0)
            self.assertEqual([case], own)
        return [case["status"] for case in together]

    def test_each_result_is_that_of_the_case_alone(self):
        self.expect_as_alone("jnd3", RATES)
        self.expect_as_alone("jnd2", RATES[:2])
        self.expect_as_alone("jnd", RATES[:3])
        self.expect_as_alone("vdm", RATES[:2])

    def test_the_reference_is_read_once_for_all(self):
        def bytes_read():
            # It counts the children that have ended too.
            return int(Path("/proc/self/io").read_text().split()[1])

        def cost(*options):
            before = bytes_read()
            self.cases("--var", "folder=.", *options)
            return bytes_read() - before

        if not Path("/proc/self/io").exists():
            self.skipTest("this kernel does not count the bytes that are read")
        outputs = "-frames:v 60 -pix_fmt yuv420p ref.y4m -frames:v 60 -pix_fmt yuv420p 20.264"
        ffmpeg(self.folder, "-y", "-f", "lavfi", "-i", "testsrc2=176x144", *outputs.split())
        for name in RATES[1:4]:
            shutil.copy(self.folder / "20.264", self.folder / name)
        (self.folder / "q.toml").write_text(SWEEP.format(model="jnd2", names=json.dumps(RATES[:4])))
        saved = cost("--jobs", "1") - cost()
        self.assertGreater(saved / (self.folder / "ref.y4m").stat().st_size, 2)

    def test_one_fault_spoils_no_other_case(self):
        names = ["20.264", "short.264", "junk.264", "deep.264", "long.264", "22.264"]
        statuses = self.expect_as_alone("jnd2", names, status=2)
        self.assertEqual(statuses, ["pass", "error", "error", "pass", "error", "pass"])

    def test_nor_does_a_fault_of_the_first(self):
        for first in ("short.264", "junk.264"):
            statuses = self.expect_as_alone("jnd2", [first, *RATES[:2]], status=2)
            self.assertEqual(statuses, ["error", "pass", "pass"])


class Reuse(WithEncodes):
    def record(self, suite=ONE):
        (self.folder / "q.toml").write_text(suite)
        return self.cases("--update-baseline")[0]

    def is_reused(self, *options, status=0):
        return self.cases(*options, status=status)[0].get("reused", False)

    def test_a_fresh_checkout_takes_the_recorded_figures(self):
        for judge in ("snapshot", "efficiency"):
            measured = self.record(f'{ONE}judge = "{judge}"\n')
            shutil.rmtree(self.folder / "vdmcheck-out")
            self.folder = self.folder.rename(self.folder.with_name(judge))
            [case] = self.cases()
            self.assertTrue(case["reused"])
            self.assertEqual(case["conditions"], measured["conditions"])
            self.assertEqual(case["metrics"].keys(), measured["metrics"].keys())
            for name, value in measured["metrics"].items():
                self.assertAlmostEqual(case["metrics"][name], value, delta=1e-4 * value, msg=name)
            self.assertIn("1 reused from the baseline", self.vdmcheck("run", "q.toml").stdout)
        self.assertIn("verdict: identical", self.vdmcheck("run", "q.toml").stdout)

    def test_pictures_and_the_option_measure_again(self):
        self.record()
        for options in (["--no-reuse"], ["--maps", "m"], ["--html", "p.html"], ["--update-baseline"]):
            self.assertFalse(self.is_reused(*options), options)
        self.assertTrue(self.is_reused())

    def test_a_page_can_be_made_of_reused_results(self):
        self.record()
        self.assertEqual(self.vdmcheck("run", "q.toml", "--json", "r.json").returncode, 0)
        result = self.vdmcheck("report", "r.json", "--html", "p.html")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertNotIn("have changed", (self.folder / "p.html").read_text())

    def test_another_encode_is_measured(self):
        self.record()
        shutil.copy(self.folder / "38.264", self.folder / "20.264")
        self.assertFalse(self.is_reused(status=1))

    def test_another_reference_or_display_is_an_error(self):
        self.record()
        (self.folder / "q.toml").write_text(ONE + "ppd = 60\n")
        self.assertIn("ppd was", self.cases(status=2)[0]["error"])
        self.record()
        clip = self.folder / "ref.y4m"
        clip.write_bytes(clip.read_bytes()[:-1] + b"\x00")
        self.assertIn("hash of the reference", self.cases(status=2)[0]["error"])

    def test_a_newly_gated_metric_is_measured(self):
        self.record()
        (self.folder / "q.toml").write_text(ONE + "limit = { ssim_y = { min = 0.5 } }\n")
        [case] = self.cases()
        self.assertNotIn("reused", case)
        self.assertGreater(case["metrics"]["ssim_y"], 0.5)

    def test_a_limit_is_not_decided_by_a_rounded_figure(self):
        pqr = self.record()["metrics"]["pqr"]
        for limit, status, reused in (
            (pqr * 1.1, 0, True),
            (pqr * 1.00001, 0, False),
            (pqr * (1 - 1e-9), 1, False),
        ):
            (self.folder / "q.toml").write_text(f"{ONE}limit = {{ pqr = {{ max = {limit} }} }}\n")
            self.assertEqual(self.is_reused(status=status), reused, limit)

    def test_an_edited_or_older_baseline_is_measured_against(self):
        baseline = self.folder / "q.baseline.toml"
        for pattern, text, status in (
            (r"metrics\.pqr = .*", "metrics.pqr = 0.01", 1),
            ("reuse_hash.*", "", 0),
        ):
            self.record()
            baseline.write_text(re.sub(pattern, text, baseline.read_text()))
            self.assertFalse(self.is_reused(status=status))

    def test_a_decoder_still_runs_and_is_caught(self):
        decode = ["ffmpeg", "-nostdin", "-i", "{output}", "-vf", "{filter}", "{decoded}"]
        self.record(f'[vars]\nfilter = "null"\n{ONE}decode = {json.dumps(decode)}\ndecoded = "d.y4m"\n')
        self.assertTrue(self.is_reused())
        self.assertFalse(self.is_reused("--var", "filter=hflip", status=1))
        self.cases("--var", "filter=no_such_filter", status=2)


if __name__ == "__main__":
    unittest.main()
