"""What a team can do about a finding, and what is no finding at all."""

import csv
import os
import subprocess

from efficiency_test import SUITE, JudgedTest

DECODED = (
    SUITE.replace('options = ""', 'options = ""\nfilter = "null"')
    + 'decode = ["ffmpeg", "-v", "error", "-i", "{output}", "-vf", "{filter}", "{decoded}"]\n'
    + 'decoded = "d.y4m"\n'
)
BLOCK = "--var=filter=geq=i=n:lum='p(X,Y)+25*between(X,32,47)*between(Y,32,47)':cb='p(X,Y)':enable='eq(n,7)'"
LENIENT = 'bd_rate.pqr_mean = "25%"\nguards.quality = "off"\n'


class ModesTest(JudgedTest):
    def setUp(self):
        super().setUp()
        self.write("q.toml", DECODED.replace("*", "b") + LENIENT)
        self.run_suite("--update-baseline")

    def test_an_accepted_finding_passes_and_is_in_every_report(self):
        self.run_suite(BLOCK, status=1)
        self.assertIn("failed: artefact", self.printed)
        self.run_suite(BLOCK, "--accept=cost,tags", status=1)
        reports = ["--junit=j.xml", "--markdown=m.md", "--html=p.html", "--csv=t.csv"]
        run = self.run_suite(BLOCK, "--accept=cost", "--accept=artefact", *reports)
        self.assertEqual([run["change"]["verdict"], run["change"]["accepted"]], ["same", ["artefact"]])
        self.assertEqual(run["cases"][0]["guards"][0]["status"], "accepted")
        texts = [(self.folder / name).read_text() for name in ("j.xml", "m.md", "p.html")]
        for text in (self.printed, self.vdmcheck("report", "run.json").stdout, *texts):
            self.assertRegex(text, "accepted: .*an artefact in frame 7")
        with open(self.folder / "t.csv") as table:
            self.assertEqual([row["accepted"] for row in csv.DictReader(table)], ["artefact"] * 2)
        self.run_suite(BLOCK, "--resume", status=1)

    def test_a_guard_warns_or_is_off(self):
        for mode, found in {"warn": ["warn"], "off": []}.items():
            self.write("q.toml", f'{DECODED.replace("*", "b")}{LENIENT}guards.artefact = "{mode}"\n')
            change = self.run_suite(BLOCK)["change"]
            self.assertEqual([[one["status"] for one in change["guards"]], change["accepted"]], [found, []])
            self.assertEqual("warning: " in self.printed, bool(found))

    def test_no_error_limit_or_tolerance_can_be_accepted(self):
        everything = "--accept=cost,clip,chroma,quality,artefact,agreement,tags"
        self.run_suite("--var=filter=nonsense", everything, status=2)
        self.assertIn(
            "did you mean 'cost'", self.vdmcheck("run", "q.toml", "--accept=cots", check=False).stderr
        )
        self.write("q.toml", f'{DECODED.replace("*", "b")}{LENIENT}tolerance.bytes = 0\n')
        change = self.run_suite("--var=options=--crf 23.8", everything, status=1)["change"]
        self.assertEqual(
            [change["verdict"], change["reasons"]], ["worse", ["x264: bytes is beyond its tolerance"]]
        )

    def test_ctest_takes_it_from_the_environment(self):
        self.write("q.toml", SUITE)
        self.run_suite("--update-baseline")
        self.configure("vdmcheck_add_suite(q.toml BACKEND cpu)")
        self.write("hidden", "--no-cabac")
        for accepted, passes in {"": False, "clip, cost": True}.items():
            command = [os.environ["CTEST"], "--test-dir", "build"]
            environment = os.environ | {"VDMCHECK_ACCEPT": accepted}
            done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True)
            self.assertEqual(done.returncode == 0, passes)
        self.assertIn("accepted: clip, cost", self.vdmcheck("report", "build/vdmcheck-out").stdout)


class VerdictsTest(JudgedTest):
    def test_inconclusive_is_status_two_in_every_report_and_its_advice_works(self):
        self.write("q.toml", SUITE.replace("*", "b"))
        self.run_suite("--update-baseline")
        change = self.run_suite("--var=options=--crf 17", "--junit=j.xml", "--csv=t.csv", status=2)["change"]
        self.assertEqual(
            [change["verdict"], change["bd_rate"]["pqr_mean"]["percent"]], ["inconclusive", None]
        )
        self.assertIn("a sweep of four rates", self.printed)
        self.assertIn('<error message="inconclusive', (self.folder / "j.xml").read_text())
        self.assertNotIn("nan", (self.folder / "t.csv").read_text())
        self.assertEqual(self.vdmcheck("report", "run.json", "--html=p.html", check=False).returncode, 2)
        self.write("swept", '#!/bin/sh\nexec ./encode "$1" "$2" "--crf $(($3 + $4))"\n').chmod(0o755)
        swept = (
            SUITE.replace("*", "b")
            .replace("./encode", "./swept")
            .replace('"{options}"', '"{crf}", "{options}"')
        )
        self.write("q.toml", swept + "sweep.crf = [17, 22, 27, 32, 37]\n")
        [clip] = self.run_suite("--var=options=-7", "--against=options=0")["change"]["clips"]
        self.assertEqual(clip["bd_rate"]["pqr_mean"]["method"], "bd-rate")

    def test_without_pqr_psnr_decides(self):
        self.write("q.toml", SUITE + "bd_rate.pqr_mean = false\n")
        reasons = self.run_suite("--var=options=--no-cabac", "--against=options=", status=1)["change"][
            "reasons"
        ]
        self.assertIn("at equal psnr_y_mean", reasons[0])

    def test_a_flat_clip_may_be_exact_or_a_code_off_but_no_more(self):
        def flat(code):
            return "YUV4MPEG2 W64 H64 F25:1\n" + ("FRAME\n" + chr(code) * 4096 + "@" * 2048) * 3

        for code in (32, 33, 44):
            self.write(f"{code}.y4m", flat(code))
        self.write("q.toml", '[[case]]\nname = "flat"\nreference = "32.y4m"\ntest = "{code}.y4m"\n')
        self.assertEqual(self.run_suite("--var=code=33", "--against=code=32")["change"]["verdict"], "same")
        self.run_suite("--var=code=44", "--against=code=32", status=1)
