"""Types at an interactive Bash on a terminal, and sees what words the completed line has."""

import os
import pty
import select
import subprocess

from program import PROGRAM, ProgramTest

PATIENCE_SECONDS = 60
LEFT = "\x02"
NAMES = ["harbour-crf=22", "it's here", "two words", 'say "$(touch ran)"']

# Once the line is complete, it is given to `show` in place of being run.
START = r"""
PS1='<ready>' HISTFILE=
source <(vdmcheck generate bash)
show() { shift; printf '%s\0' "$@" >words; PS1="<done $((++count))>"; }
"""


class Completion(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        cases = "".join(f"[[case]]\nname = '''{name}'''\nreference = 'r'\ntest = 't'\n" for name in NAMES)
        (self.folder / "my suite.toml").write_text(cases)
        (self.folder / "out file").touch()
        (self.folder / "out folder").mkdir()
        (self.folder / "start").write_text(START)
        self.terminal, child = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        bash = subprocess.Popen(
            ["bash", "--noprofile", "--rcfile", "start", "-i"],
            cwd=self.folder,
            env={
                "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
                "HOME": str(self.folder),
                "TERM": "dumb",
                "INPUTRC": os.devnull,
            },
            stdin=child,
            stdout=child,
            stderr=child,
            start_new_session=True,
        )
        self.addCleanup(bash.wait)
        self.addCleanup(bash.kill)
        os.close(child)
        self.count = 0
        self.screen = self.read_until("<ready>")

    def read_until(self, prompt: str) -> str:
        screen = ""
        while prompt not in screen:
            self.assertTrue(select.select([self.terminal], [], [], PATIENCE_SECONDS)[0], screen)
            screen += os.read(self.terminal, 4096).decode()
        return screen

    def typed(self, keys: str) -> list[str]:
        self.count += 1
        os.write(self.terminal, f"vdmcheck {keys}\x01show \n".encode())
        self.screen = self.read_until(f"<done {self.count}>")
        self.assertNotIn("bash:", self.screen)
        return (self.folder / "words").read_text().split("\0")[:-1]

    def expect_last_words(self, expected: dict[str, str]) -> None:
        for keys, word in expected.items():
            self.assertEqual(self.typed(keys)[-1], word, keys)

    def test_commands_and_options(self) -> None:
        self.expect_last_words(
            {
                "comp\t": "compare",
                "--v\t": "--version",
                "run --upd\t": "--update-baseline",
                "compare a b --test-ma\t": "--test-matrix",
                "list --upd\t": "--upd",
                "list x \t": "--",
                "nonsense --j\t": "--j",
            }
        )

    def test_fixed_values(self) -> None:
        self.expect_last_words(
            {
                "compare --backend g\t": "gl",
                "compare --backend=c\t": "--backend=cpu",
                "compare --display ph\t": "phone",
                "compare --test-transfer h\t": "hlg",
                "compare --metrics j\t,m\t": "jnd,motion",
                "compare --max pqr_w\t4": "pqr_worst=4",
                "compare --min=psnr_y_\t30": "--min=psnr_y_mean=30",
                "compare --ppd my\t": "my",
                "generate s\t": "schema",
            }
        )

    def test_files_and_folders(self) -> None:
        self.expect_last_words(
            {
                "run my\t": "my suite.toml",
                "compare --ctest --ppd 60 a my\t": "my suite.toml",
                "report a b c 'my\t": "my suite.toml",
                "run --json=out\\ fi\t": "--json=out file",
                "run --out ou\t": "out folder/",
            }
        )

    def test_case_names(self) -> None:
        run = "run my\\ suite.toml --case "
        self.expect_last_words(
            {
                run + "h\t": NAMES[0],
                run + "harbour-crf=\t": NAMES[0],
                run + "i\t": NAMES[1],
                run + "'i\t": NAMES[1],
                run + "two\\ \t": NAMES[2],
                run + '"t\t': NAMES[2],
                run + "s\t": NAMES[3],
                run + '"s\t': NAMES[3],
                "run ~/'my suite.toml' --case=t\t": "--case=two words",
                "run missing.toml --case t\t": "t",
            }
        )
        self.assertFalse((self.folder / "ran").exists())

    def test_the_suite_may_follow_the_cursor(self) -> None:
        suite = " 'my suite.toml'"
        self.assertEqual(self.typed(f"run --case h{suite}{LEFT * len(suite)}\t")[2], NAMES[0])

    def test_two_tabs_list_the_choices(self) -> None:
        self.typed("compare --model \t\t")
        self.assertRegex(self.screen, "jnd +jnd2 +jnd3 +vdm")
