"""Starts `vdmcheck explore` on inputs of its own, in the test's folder."""

import http.client
import json
import os
import signal
import struct
import subprocess
from urllib.parse import parse_qs, urlencode, urlsplit

SUITE = """
[vars]
delay = "none"

[[case]]
name = "x"
model = "jnd2"
reference = "ref.y4m"
encode = ["sh", "encode", "{delay}", "{preset}", "{crf}", "{output}", "{reference}"]
output = "out.264"
sweep = { crf = [20, 40], preset = ["fast", "<b>broken</b>"] }
"""
ENCODE = """
[ "$1" = none ] || { echo $$ >pid.new; mv pid.new pid; exec sleep 60; }
exec x264 --threads 1 --preset "$2" --crf "$3" -o "$4" "$5"
"""


class Exploring:
    """For a TestCase that has a `folder`."""

    def make_inputs(self):
        bars = "ffmpeg -v error -f lavfi -i testsrc2=s=176x144"
        outputs = "-frames:v 12 -pix_fmt yuv420p ref.y4m -frames:v 1 ref.png"
        self.shell(f"{bars} {outputs} && x264 --quiet --crf 33 -o test.264 ref.y4m && mkdir tmp")
        (self.folder / "q.toml").write_text(SUITE)
        (self.folder / "encode").write_text(ENCODE)

    def shell(self, line):
        path = f"{os.path.dirname(os.environ['VDMCHECK_PROGRAM'])}:{os.environ['PATH']}"
        options = {"cwd": self.folder, "env": {**os.environ, "PATH": path}, "capture_output": True}
        return subprocess.run(line, shell=True, text=True, check=True, **options).stdout

    def explore(self, *arguments):
        self.server = subprocess.Popen(
            [os.environ["VDMCHECK_PROGRAM"], "explore", *arguments],
            cwd=self.folder,
            env={**os.environ, "TMPDIR": str(self.folder / "tmp")},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(self.interrupt, self.server)
        self.address = self.server.stdout.readline().strip()
        if not self.address:
            message = self.server.stderr.read()
            if "without libcpp-httplib" in message:
                self.skipTest(message)
            self.fail(message)
        self.port = urlsplit(self.address).port
        [self.token] = parse_qs(urlsplit(self.address).query)["token"]

    def interrupt(self, server):
        if server.returncode is None:
            server.send_signal(signal.SIGINT)
            _, err = server.communicate(timeout=20)
            self.assertEqual(server.returncode, 0, err)

    def request(self, target, method="GET", **options):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        self.addCleanup(connection.close)
        connection.request(method, target, **options)
        response = connection.getresponse()
        response.body = response.read()
        return response

    def ask(self, path, choices={}):
        return self.request(f"/{path}?{urlencode({**choices, 'token': self.token})}")

    def answer(self, path, choices={}):
        response = self.ask(path, choices)
        self.assertEqual(response.status, 200, response.body[:500])
        if path != "frame":
            return json.loads(response.body)
        (length,) = struct.unpack_from("<I", response.body)
        return json.loads(response.body[4:][:length])
