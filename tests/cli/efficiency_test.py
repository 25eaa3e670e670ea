"""The efficiency judge, on real x264 encodes, through the program and through CTest."""

import csv
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from program import PROGRAM, ProgramTest

ROOT = Path(__file__).parents[2]
SUITE = """
[vars]
options = ""
[defaults]
judge = "efficiency"
metrics = ["jnd", "psnr"]
[[case]]
name = "x264"
reference = "clips/*.y4m"
encode = ["./encode", "{reference}", "{output}", "{options}"]
output = "out.264"
"""
# The file "hidden" stands for a change that no fingerprint can see.
ENCODER = """#!/bin/sh
echo "$1" >>encodes.log
exec x264 --quiet --no-progress --threads 1 --preset veryfast --crf 24 $3 $(cat hidden) -o "$2" "$1"
"""


class JudgedTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "clips").mkdir()
        for name, source in {
            "a": "testsrc2",
            "b": "mandelbrot",
            "c;[d": "gradients=seed=1:speed=0.1:c0=0x304060:c1=0xc09070",
        }.items():
            source += (":" if "=" in source else "=") + "s=160x96:r=25,noise=alls=6:allf=t"
            command = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", source, "-frames:v", "12"]
            subprocess.run(
                [*command, "-pix_fmt", "yuv420p", f"clips/{name}.y4m"], cwd=self.folder, check=True
            )
        self.write("encode", ENCODER).chmod(0o755)
        self.write("hidden", "")
        self.write("q.toml", SUITE)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def run_suite(self, *arguments, status=0):
        done = self.vdmcheck("run", "q.toml", "--backend=cpu", "--json=run.json", *arguments, check=False)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.printed = done.stdout + done.stderr
        return json.loads((self.folder / "run.json").read_text())

    def configure(self, gates):
        self.write(
            "CMakeLists.txt",
            f"""cmake_minimum_required(VERSION 3.22)
            project(user NONE)
            enable_testing()
            add_executable(vdmcheck::vdmcheck IMPORTED)
            set_target_properties(vdmcheck::vdmcheck PROPERTIES IMPORTED_LOCATION [[{PROGRAM}]])
            include([[{ROOT}/cmake/vdmcheck.cmake]])
            {gates}""",
        )
        subprocess.run([os.environ["CMAKE"], "-B", "build"], cwd=self.folder, check=True, capture_output=True)

    def encodes_since(self):
        log = self.folder / "encodes.log"
        count = len(log.read_text().splitlines())
        log.write_text("")
        return count


class VerdictTest(JudgedTest):
    def test_each_verdict(self):
        self.run_suite("--update-baseline")
        self.assertEqual(self.run_suite()["change"]["verdict"], "identical")
        self.assertEqual(self.run_suite("--var=options=--crf 24.05")["change"]["verdict"], "same")
        change = self.run_suite("--var=options=--no-cabac", status=1)["change"]
        self.assertEqual(change["verdict"], "worse")
        self.assertGreater(change["bd_rate"]["pqr_mean"]["low"], 1)
        verdict = self.printed[self.printed.index("verdict:") :].splitlines()  # noqa: E203
        self.assertLessEqual(len(verdict), 12)
        self.assertTrue(Path(verdict[-1].removeprefix("report: ")).is_file())
        self.run_suite("--var=options=--no-cabac", "--update-baseline")
        self.assertEqual(self.run_suite()["change"]["verdict"], "better")
        self.assertIn("--update-baseline", self.printed)
        self.assertFalse((self.folder / "vdmcheck-out/failure.html").exists())

    def test_what_is_not_measured_gives_no_verdict(self):
        self.assertNotIn("change", self.run_suite(status=2))
        self.run_suite("--update-baseline")
        self.assertNotIn("change", self.run_suite("--case=x264-a"))
        self.assertIn("no verdict", self.printed)
        shutil.copy(self.folder / "clips/a.y4m", self.folder / "clips/new.y4m")
        self.assertNotIn("change", self.run_suite("--junit=j.xml", status=2))
        self.assertEqual(ElementTree.parse(self.folder / "j.xml").getroot().get("errors"), "2")

    def test_shards_and_resuming_give_the_verdict_of_one_run(self):
        self.run_suite("--update-baseline")
        worse = "--var=options=--partitions none --no-8x8dct --no-cabac"
        whole = self.run_suite(worse, status=1)["change"]
        self.encodes_since()
        self.assertEqual(self.run_suite(worse, "--resume", status=1)["change"], whole)
        self.assertEqual(self.encodes_since(), 0)
        for shard in (1, 2):
            self.vdmcheck(
                "run",
                "q.toml",
                worse,
                "--backend=cpu",
                f"--shard={shard}/2",
                f"--json=s/{shard}.json",
                check=False,
            )
        self.assertEqual(self.vdmcheck("report", "s/1.json", check=False).returncode, 2)
        reports = ["--json=all.json", "--csv=t.csv", "--junit=j.xml", "--markdown=m.md"]
        self.assertEqual(self.vdmcheck("report", "s", *reports, check=False).returncode, 1)
        self.assertEqual(json.loads((self.folder / "all.json").read_text())["change"], whole)
        self.assertEqual(self.vdmcheck("report", "all.json", check=False).returncode, 1)
        with open(self.folder / "t.csv") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual(
            [rows[-1][key] for key in ("case", "status", "verdict")], ["verdict", "fail", "worse"]
        )
        self.assertEqual(float(rows[-1]["bd_rate_pqr_mean"]), whole["bd_rate"]["pqr_mean"]["percent"])
        self.assertEqual(
            float(rows[0]["bd_rate_pqr_mean"]), whole["clips"][0]["bd_rate"]["pqr_mean"]["percent"]
        )
        failure = ElementTree.parse(self.folder / "j.xml").find(".//testcase[@name='verdict']/failure")
        self.assertIn("more bytes", failure.get("message"))
        self.assertIn("Verdict: worse", (self.folder / "m.md").read_text())

    def test_a_broken_decoder_is_not_identical(self):
        decode = '["ffmpeg", "-v", "error", "-i", "{output}", "-vf", "{filter}", "{decoded}"]'
        self.write("q.toml", f'{SUITE}decode = {decode}\ndecoded = "d.y4m"\n')
        self.run_suite("--var=filter=null", "--update-baseline")
        run = self.run_suite("--var=filter=lutyuv=y=val+6:enable='eq(n,7)'", status=1)
        self.assertEqual(run["change"]["verdict"], "worse")
        for case in run["cases"]:
            self.assertEqual([case["guards"][0]["frame"], case["heat_maps"][-1]["frame"]], [7, 7])

    def test_lossless_must_stay_so(self):
        self.run_suite("--var=options=--qp 0", "--update-baseline")
        change = self.run_suite("--var=options=--qp 0 --no-cabac", status=1)["change"]
        self.assertEqual(change["bd_rate"]["pqr_mean"]["low"], change["bd_rate"]["pqr_mean"]["high"])
        self.assertIn("lossless", " ".join(self.run_suite(status=1)["change"]["reasons"]))

    def test_a_baseline_of_the_other_judge_or_an_earlier_release_serves(self):
        self.write("q.toml", SUITE.replace("efficiency", "snapshot"))
        self.assertNotIn("change", self.run_suite("--update-baseline"))
        baseline = self.folder / "q.baseline.toml"
        baseline.write_text(re.sub(r"metrics.pqr_mean.*\n", "", baseline.read_text()))
        self.write("q.toml", SUITE)
        change = self.run_suite()["change"]
        self.assertEqual(change["verdict"], "same")
        self.assertAlmostEqual(change["bd_rate"]["pqr_mean"]["percent"], 0, delta=0.3)
        self.assertIn("no probes", self.printed)

    def test_mistakes_in_the_suite(self):
        other = '[[case]]\nname = "{}"\nreference = "a"\ntest = "b"\n'
        for text, message in {
            SUITE.replace("efficiency", "Efficient"): "did you mean 'efficiency'",
            SUITE.replace('"jnd", ', ""): "needs 'jnd'",
            SUITE + "bd_rate = { pqr_mean = false, psnr_y_mean = false }": "no quality to judge by",
            SUITE + "replicates = 0": "from 1 to 64",
            SUITE + 'replicates = "many"': "'auto' or a whole number",
            SUITE + 'guards.artifact = "off"': "did you mean 'artefact'",
            SUITE + 'guards.cost = "accepted"': '"fail", "warn" or "off"',
            SUITE + "bd_rate = { pqr_mean = -1 }": "not negative",
            SUITE.replace("efficiency", "snapshot") + "bd_rate = { pqr_mean = 1 }": "needs judge",
            SUITE + other.format("verdict"): "name of the suite's verdict",
            f"{SUITE}bd_rate.pqr_mean = 1\n{other.format('b')}bd_rate.pqr_mean = 2": "has one verdict",
        }.items():
            self.write("q.toml", text)
            done = self.vdmcheck("list", "q.toml", check=False)
            self.assertEqual(done.returncode, 2)
            self.assertRegex(done.stderr, r"q\.toml:\d+: .*" + re.escape(message))


class CTestTest(JudgedTest):
    def setUp(self):
        super().setUp()
        self.configure("vdmcheck_add_suite(q.toml BACKEND cpu)")

    def failures(self, *arguments):
        command = [os.environ["CTEST"], "--test-dir", "build", "--no-tests=error", "-j4", *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        failed = re.findall(r"\d+ - q\.(.*) \(", done.stdout)
        self.assertEqual(done.returncode != 0, bool(failed), done.stdout)
        return sorted(failed)

    def test_the_verdict_encodes_nothing_twice_and_is_never_stale(self):
        self.run_suite("--update-baseline")
        self.encodes_since()
        self.assertEqual(self.failures("--schedule-random"), [])
        self.assertEqual(self.encodes_since(), 3)
        self.write("hidden", "--crf 25.5")
        self.assertEqual(self.failures("-R", "verdict"), ["verdict"])
        self.assertEqual(self.encodes_since(), 3)
        self.assertEqual(self.failures("-E", "x264-a"), ["verdict"])
        self.assertEqual(self.encodes_since(), 3)
        self.write("hidden", "--unknown-option")
        self.assertEqual(len(self.failures()), 4)
        self.assertEqual(self.encodes_since(), 3)

    def test_a_gated_curve_shares_the_encodes_too(self):
        sweep = 'sweep = { crf = [20, 24, 28, 32] }\nbd_rate = { psnr_y = "5%" }\n'
        self.write("q.toml", SUITE.replace('"{options}"', '"--crf {crf}"').replace("*", "a") + sweep)
        self.run_suite("--update-baseline")
        self.encodes_since()
        self.assertEqual(self.failures(), [])
        self.assertEqual(self.encodes_since(), 4)
