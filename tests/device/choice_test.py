"""What `auto` does with a GPU. Mesa's software renderer plays one, under another name."""

import fcntl
import json
import os
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from program import PROGRAM, ProgramTest  # noqa: E402

FRAME = b"FRAME\n" + bytes(range(64)) * 64


class Choice(ProgramTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "cache/vdmcheck"
        variables = {
            "force_gl_renderer": "Test GPU",
            "VDMCHECK_DEVICE": "test gpu",
            "VDMCHECK_GPU_JOBS": "1",
            "XDG_CACHE_HOME": str(self.cache.parent),
        }
        self.enterContext(mock.patch.dict(os.environ, variables))
        if "Test GPU, hardware (--device 0)" not in self.vdmcheck("info").stdout:
            self.skipTest("this driver cannot be renamed")
        (self.folder / "small.y4m").write_bytes(b"YUV4MPEG2 W64 H64 F25:1 Cmono\n" + FRAME * 3)

    def start_on_a_pipe(self, *options):
        """The clip does not state its length, so it counts as long."""
        words = [PROGRAM, "motion", "-", "--range", "1", "--json", "-", *options]
        run = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(run.kill)
        run.stdin.write(b"YUV4MPEG2 W512 H512 F25:1 Cmono\n" + (b"FRAME\n" + bytes(512 * 512)) * 3)
        run.stdin.flush()
        return run

    def result_of(self, run):
        out, err = run.communicate()
        self.assertEqual(run.returncode, 0, err)
        return json.loads(out)

    def test_small_work_stays_on_the_cpu(self):
        result = self.vdmcheck("compare", "small.y4m", "small.y4m", "--json", "-")
        self.assertEqual(json.loads(result.stdout)["backend"], "cpu")
        self.assertFalse(self.cache.exists())

    def test_a_device_is_checked_and_its_answer_is_heeded(self):
        self.assertEqual(self.result_of(self.start_on_a_pipe())["backend"], "gl")
        [answer] = self.cache.glob("gpu-*")
        self.assertRegex(answer.read_text(), r"^vdmcheck \S+\nTest GPU\n.*Mesa.*\nagrees\n$")
        answer.write_text(answer.read_text().replace("agrees", "disagrees"))
        result = self.result_of(self.start_on_a_pipe())
        self.assertEqual(result["backend"], "cpu")
        self.assertIn("Test GPU does not agree", " ".join(result["notes"]))

    def test_a_busy_device_sends_auto_to_the_cpu_and_makes_gl_wait(self):
        first = self.start_on_a_pipe("--backend", "gl")
        [turn] = self.cache.glob(".turn-*")
        with open(turn) as lock, self.assertRaises(BlockingIOError):
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        self.assertEqual(self.result_of(self.start_on_a_pipe())["backend"], "cpu")
        words = [PROGRAM, "motion", self.folder / "small.y4m", "--backend", "gl", "--json", "-"]
        second = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(second.kill)
        self.assertRaises(subprocess.TimeoutExpired, second.wait, 1)
        self.assertEqual([self.result_of(run)["backend"] for run in (first, second)], ["gl", "gl"])

    def test_bad_names_and_numbers_are_errors(self):
        result = self.vdmcheck("motion", "small.y4m", "--device", "7", check=False)
        self.assertEqual(result.returncode, 2)
        self.assertIn("--device: there is no device '7'. There are:\n  0: Test GPU", result.stderr)
        for name in ("VDMCHECK_GPU_JOBS", "VDMCHECK_GPU_TIMEOUT"):
            with mock.patch.dict(os.environ, {name: "0"}):
                result = self.vdmcheck("motion", "small.y4m", "--backend", "gl", check=False)
            self.assertEqual(result.returncode, 2)
            self.assertIn(f"{name}: '0' is not", result.stderr)


if __name__ == "__main__":
    unittest.main()
