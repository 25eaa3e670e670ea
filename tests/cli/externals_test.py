"""SSIM against FFmpeg's, and the metrics of other programs."""

import csv
import json
import math
import re
import shutil
import subprocess

from efficiency_test import ROOT, SUITE, JudgedTest

# Another program's metric: FFmpeg's PSNR.
PEER = """
[external.peer]
command = ["ffmpeg", "-i", "{test}", "-i", "{reference}", "-lavfi", "psnr", "-f", "null", "-"]
input = "y4m"
after = "PSNR y:"
better = "higher"
"""
PAIR = '[[case]]\nname = "c"\nreference = "clips/a.y4m"\ntest = "clips/b.y4m"\nmetrics = "psnr"\n'
SWEEP = (
    SUITE.replace("*", "a").replace("{options}", "{options} --crf {crf}") + "sweep.crf = [22, 26, 30, 34]\n"
)


class SsimTest(JudgedTest):
    def ffmpeg(self, line):
        command = ["ffmpeg", "-nostdin", "-y", *line.split()]
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stderr

    def test_it_equals_the_plain_c_filter(self):
        for pix_fmt, size in [
            ("yuv420p", "160x96"),
            ("gray", "45x11"),
            ("yuv444p10le", "131x67"),
            ("yuv422p12le", "8x8"),
            ("gray16le", "100x50"),
        ]:
            for name, damage in {"r": "null", "t": "gblur=sigma=1.2,noise=alls=12"}.items():
                self.ffmpeg(f"-i clips/b.y4m -vf {damage} -s {size} -pix_fmt {pix_fmt} -strict -1 {name}.y4m")
            printed = self.ffmpeg("-cpuflags 0 -i t.y4m -i r.y4m -lavfi ssim -f null -")
            ours = json.loads(self.vdmcheck("compare", "r.y4m", "t.y4m", "--metrics=ssim", "--json=-").stdout)
            for name, theirs in zip(
                ["ssim_y", "ssim_y_db"], re.search(r"Y:(\S+) \((\S+)\)", printed).groups()
            ):
                self.assertTrue(
                    math.isclose(ours["metrics"][name], float(theirs), abs_tol=1e-4), (pix_fmt, name)
                )

    def test_it_runs_when_named_or_gated(self):
        def metrics(*options):
            return json.loads(self.vdmcheck("compare", *["clips/a.y4m"] * 2, "--json=-", *options).stdout)[
                "metrics"
            ]

        self.assertNotIn("ssim_y", metrics())
        self.assertEqual(
            [metrics("--min=ssim_y=1")["ssim_y"], metrics("--metrics=ssim")["ssim_y_db"]], [1, None]
        )
        self.write("a.pgm", "P5 7 8 255\n" + "a" * 56)
        self.assertEqual(
            self.vdmcheck("compare", "a.pgm", "a.pgm", "--min=ssim_y=0", check=False).returncode, 2
        )


class ExternalTest(JudgedTest):
    def test_it_serves_wherever_ours_do(self):
        self.write(
            "q.toml", SWEEP + 'tolerance.peer = 0.2\nlimit.peer.min = 20\nbd_rate.peer = "2%"\n' + PEER
        )
        for case in self.run_suite("--update-baseline")["cases"]:
            self.assertTrue(math.isclose(case["metrics"]["peer"], case["metrics"]["psnr_y"], abs_tol=1e-5))
        self.assertEqual(list((self.folder / "vdmcheck-out").glob("*/*.y4m")), [])
        ranking = json.loads(self.vdmcheck("rank", "run.json", "--json=-").stdout)
        self.assertEqual([pair["ranks"]["peer"] for pair in ranking["pairs"]], [1, 2, 3, 4])

        run = self.run_suite("--var=options=--no-cabac --no-deblock --subme 0 --bframes 0", status=1)
        self.assertGreater(run["curves"][0]["bd_rate"]["peer"]["percent"], 2)
        self.assertEqual(run["curves"][0]["status"], "fail")
        self.assertIn(
            "baseline", [check["kind"] for check in run["cases"][0]["checks"] if check["metric"] == "peer"]
        )
        self.vdmcheck("report", "run.json", "--csv=t.csv", check=False)
        with open(self.folder / "t.csv") as table:
            verdict = list(csv.DictReader(table))[-1]
        self.assertEqual(float(verdict["bd_rate_peer"]), run["change"]["bd_rate"]["peer"]["percent"])

        self.write("q.toml", SWEEP)
        self.assertEqual(self.run_suite()["change"]["verdict"], "identical")

    def printing(self, script, keys="", status=0):
        command = json.dumps(["sh", "-c", script, "{test}"])
        table = f'[external.m]\ncommand = {command}\ninput = "files"\nbetter = "lower"\n{keys}\n'
        self.write("q.toml", f"{PAIR}limit.m.max = 100\n{table}")
        return self.run_suite("--resume", status=status)["cases"][0]

    def test_only_one_finite_number_is_a_score(self):
        for script, keys, value in [
            ("echo reading; echo ' -1.5e1 '; echo '3-norm: 4'", "", -15),
            ("echo 'a: 1, b: {{\"mean\": 2.5}}'", 'after = ["b", "mean"]', 2.5),
            ("echo 9; echo 3 >{result}", "", 3),
        ]:
            self.assertEqual(self.printing(script, keys)["metrics"]["m"], value)
        self.assertEqual(self.printing("echo 101", status=1)["status"], "fail")
        for script, keys, message in [
            ("echo 1; exit 3", "", "exited with status 3"),
            ("true", "", "0 lines"),
            (": {result}", "", "m.txt"),
            ("echo 1; echo 2", "", "2 lines"),
            ("echo nan", "", "'nan' is not a finite"),
            ("echo x=-inf", 'after = "x"', "'-inf' is not a finite"),
            ("echo x=93,5", 'after = "x"', "'93,5' is not a finite"),
            ("echo x=1; echo x=2", 'after = "x"', "more than once"),
            ("echo y=1", 'after = "x"', "'x' is not there"),
        ]:
            self.assertIn(message, self.printing(script, keys, status=2)["error"])

    def test_it_gets_the_frames_that_were_paired(self):
        self.write("q.toml", f"{PAIR}test_start = 2\nframes = 5\nlimit.peer.min = 0\n{PEER}")
        metrics = self.run_suite()["cases"][0]["metrics"]
        self.assertTrue(math.isclose(metrics["peer"], metrics["psnr_y"], abs_tol=1e-5))

    def test_mistakes_in_the_table(self):
        for text, message in {
            PEER.replace("peer", "psnr"): "vdmcheck's own",
            PEER.replace("peer", "Peer"): "cannot name a metric",
            PEER.replace("higher", "high"): "did you mean 'higher'",
            PEER.replace('better = "higher"', ""): "better",
            PEER.replace("{test}", "t"): "uses {test}",
            PEER + 'cases = ["d"]': "unknown case 'd'",
        }.items():
            self.write("q.toml", PAIR + text)
            done = self.vdmcheck("list", "q.toml", check=False)
            self.assertEqual(done.returncode, 2)
            self.assertRegex(done.stderr, r"q\.toml:\d+: .*" + re.escape(message))

    def try_recipe(self, name, program):
        if not shutil.which(program):
            self.skipTest(f"it needs {program}")
        recipe = re.search(
            rf"\[external\.{name}\].*?\n(?=\n|```)", (ROOT / "docs/metrics.md").read_text(), re.DOTALL
        )
        self.write("q.toml", SWEEP.replace("efficiency", "snapshot") + "frames = 2\n" + recipe[0])
        self.run_suite("--update-baseline")
        ranking = json.loads(self.vdmcheck("rank", "run.json", "--json=-").stdout)
        self.assertGreater(ranking["external"][name]["srocc_pqr"], 0.7)

    def test_the_recipe_for_vmaf(self):
        self.try_recipe("vmaf", "vmaf")

    def test_the_recipe_for_ssimulacra2(self):
        self.try_recipe("ssimulacra2", "ssimulacra2")

    def test_the_recipe_for_butteraugli(self):
        self.try_recipe("butteraugli", "butteraugli_main")
