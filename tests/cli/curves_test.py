"""The names, anchors and figures of rate curves, and searches that share a folder."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

from efficiency_test import SUITE, JudgedTest

ONE_CLIP = SUITE.replace("*", "a").replace("{options}", "{options} --crf {crf}")
RATES = "sweep.crf = [22, 26, 30, 34]\n"


class CurvesTest(JudgedTest):
    def test_a_curve_has_the_bd_rate_of_the_verdicts_table(self):
        self.write("q.toml", f'{ONE_CLIP}{RATES}bd_rate.psnr_y = "50%"\n')
        self.run_suite("--update-baseline")
        results = self.run_suite("--var=options=--no-cabac")
        for metric in ("pqr_mean", "psnr_y_mean"):
            self.assertEqual(
                results["curves"][0]["bd_rate"][metric]["percent"],
                results["change"]["clips"][0]["bd_rate"][metric]["percent"],
            )

    def test_over_renames_no_case_and_either_recorded_name_matches(self):
        suite = ONE_CLIP.replace("efficiency", "snapshot").replace("{options}", "--ref {ref}")
        self.write("q.toml", f"{suite}{RATES}sweep.ref = [1]\n")
        names = self.vdmcheck("list", "q.toml").stdout.split()
        self.assertEqual(names[0], "x264-crf=22-ref=1")
        self.run_suite("--update-baseline")
        self.write("q.toml", f'{suite}{RATES}sweep.ref = [1]\nbd_rate.over = "crf"\n')
        self.assertEqual([case["name"] for case in self.run_suite()["cases"]], names[:4])

        baseline = self.folder / "q.baseline.toml"
        recorded = baseline.read_text()
        baseline.write_text(re.sub(r"-(crf=\d+)-ref=1", r"-ref=1-\1", recorded))
        self.assertEqual(self.run_suite()["curves"][0]["status"], "pass")
        self.assertNotIn("has left the suite", self.printed)
        self.assertEqual(self.run_suite("--case=x264-ref=1-crf=22")["cases"][0]["name"], names[0])
        self.run_suite("--update-baseline")
        self.assertEqual(baseline.read_text(), recorded)

    def test_an_anchor_needs_a_sweep_but_no_curve_of_its_own(self):
        defaults = ONE_CLIP.replace('judge = "efficiency"', "limit.psnr_y.min = 10")
        defaults = defaults.replace('[[case]]\nname = "x264"\n', "") + RATES
        cases = '[[case]]\nname = "v2"\nbd_rate = { anchor = "v1", psnr_y = "1%" }\n[[case]]\nname = "v1"\n'
        self.write("q.toml", f"{defaults}{cases}bd_rate = false\n")
        [curve] = self.run_suite()["curves"]
        self.assertEqual([curve["name"], curve["bd_rate"]["psnr_y"]["percent"]], ["v2-bd-rate", 0])
        self.write("q.toml", f"{defaults}{cases}sweep = false\n")
        self.assertRegex(self.vdmcheck("list", "q.toml", check=False).stderr, r"q\.toml:\d+: .*'v1'.*sweep")

    def test_two_searches_share_a_folder(self):
        def find(least):
            done = self.vdmcheck("find", "q.toml", "--over=crf=10:45", f"--min=psnr_y={least}", "--json=-")
            return json.loads(done.stdout)["cases"]

        self.write("q.toml", ONE_CLIP)
        limits = [28, 31, 34]
        with ThreadPoolExecutor() as pool:
            self.assertEqual(list(pool.map(find, limits)), [find(least) for least in limits])
