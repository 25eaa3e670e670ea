"""A test case that makes pages with the program, and opens them in headless Chromium with no network."""

import base64
import io
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

CHROMIUM_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--force-color-profile=srgb",
]
LAPTOP = {"width": 1280, "height": 800, "deviceScaleFactor": 1, "mobile": False}


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    # Chromium's sandbox refuses to start as root.
    for flag in CHROMIUM_FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", LAPTOP)
    return driver


class PageTest(unittest.TestCase):
    """Any test fails if the console has a message, or the page asks for anything but its own data."""

    @classmethod
    def setUpClass(cls):
        cls.driver = start_chromium()
        cls.addClassCleanup(cls.driver.quit)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.driver.get("about:blank")
        self.driver.get_log("performance")

    def tearDown(self):
        self.assertEqual(self.driver.get_log("browser"), [])
        self.assertEqual(self.outside_requests(), [])

    def outside_requests(self):
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        sent = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
        return [
            request["request"]["url"]
            for request in sent
            if request["documentURL"].startswith(self.folder.as_uri())
            and not request["request"]["url"].startswith(("data:", request["documentURL"].split("#")[0]))
        ]

    def vdmcheck(self, *arguments, status=0, **options):
        """Returns its standard output."""
        command = [os.environ["VDMCHECK_PROGRAM"], *arguments, "--backend=cpu"]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout.decode(errors="replace")

    def open(self, name, fragment=""):
        self.driver.get((self.folder / name).as_uri() + fragment)
        self.settle()

    def settle(self):
        wait = WebDriverWait(self.driver, 60, poll_frequency=0.02)
        two_frames = "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))"
        self.driver.execute_async_script(two_frames)
        wait.until(lambda _: self.all("main h1") and not self.all("[aria-busy=true]"))
        self.driver.execute_async_script(two_frames)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)"
        return self.driver.execute_script(script, selector)

    def press(self, text):
        """Clicks the button, link or label that has this text."""
        selector = "button, a, label"
        self.all(selector)[self.texts(selector).index(text)].click()
        self.settle()

    def painted(self, index=0):
        """What one of the viewer's canvases holds; 0 is the main pane."""
        script = "return document.querySelectorAll('.pane canvas')[arguments[0]].toDataURL().split(',')[1]"
        return Image.open(io.BytesIO(base64.b64decode(self.driver.execute_script(script, index))))

    def painted_picture(self, index=0):
        """Without the empty margin around it."""
        canvas = self.painted(index)
        return canvas.crop(canvas.getchannel("A").getbbox()).convert("RGB")
