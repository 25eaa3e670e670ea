"""The served page, in Chromium."""

import json
import sys
import unittest
from pathlib import Path

from explorer import Exploring
from selenium.webdriver import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

sys.path.insert(0, str(Path(__file__).parents[1] / "page"))
from browser import PageTest  # noqa: E402

MOVE = """const input = document.querySelector(`[name="${arguments[0]}"]`);
for (const value of arguments[1]) { input.value = value; input.dispatchEvent(new Event("input")); }"""


class Page(Exploring, PageTest):
    def visit(self, *arguments):
        self.make_inputs()
        self.explore(*arguments)
        self.driver.get(self.address)
        self.settle()
        self.addCleanup(self.driver.get, "about:blank")

    def move(self, name, *values):
        self.driver.execute_script(MOVE, name, values)
        self.settle()

    def figure(self, metric):
        labels = [text.split(",")[0] for text in self.texts(".headlines span")]
        return self.texts(".headlines strong")[labels.index(metric)]

    def test_a_pair_follows_the_frame_the_viewing_and_the_stage(self):
        self.visit("ref.y4m", "test.264")
        WebDriverWait(self.driver, 60).until(lambda _: self.all(".chart path"))
        frames = json.loads(self.vdmcheck("compare", "ref.y4m", "test.264", "--json", "-"))["frames"]
        self.move("frame", 9, 3, 11, 7)
        self.assertEqual(self.figure("pqr"), f"{frames[7]['pqr']:.3f} JND")
        plot = self.one(".chart svg")
        self.driver.execute_script("arguments[0].scrollIntoView()", plot)
        ActionChains(self.driver).move_to_element_with_offset(
            plot, plot.size["width"] // 2 - 15, 0
        ).click().perform()
        self.settle()
        self.assertEqual(self.figure("pqr"), f"{frames[11]['pqr']:.3f} JND")

        maps = [self.painted(1).tobytes()]
        for change in (
            lambda: self.move("ppd", 90),
            lambda: self.move("peak_nits", 900),
            lambda: self.press("vdm"),
        ):
            change()
            self.assertNotIn(self.painted(1).tobytes(), maps)
            maps.append(self.painted(1).tobytes())
        self.assertIn("--model vdm --ppd 90 --peak-nits 900 --frame 11", self.texts(".results pre")[0])
        self.press("Show them")
        self.press("energy")
        self.assertRegex(self.one(".sheet img").get_attribute("alt"), "^energy")
        self.assertGreater(self.one(".sheet img").get_property("naturalWidth"), 176)

    def test_a_button_makes_an_artefact_just_visible(self):
        self.visit("ref.png")
        self.assertEqual(self.figure("visibility"), "0.000 JND")
        clean = self.painted_picture().tobytes()
        self.move("noise", 20)
        self.assertNotEqual(self.painted_picture().tobytes(), clean)
        self.press("Just visible")
        self.assertAlmostEqual(float(self.figure("visibility").split()[0]), 1, delta=0.05)
        self.assertRegex(
            self.one(".finding").text, f"^Blur can just be seen .* PSNR of {self.figure('psnr')}"
        )
        self.assertEqual(self.one("[name=noise]").get_property("value"), "0")

    def test_an_encode_is_pinned_and_a_failure_is_text(self):
        self.visit("q.toml", "--case", "x")
        first = self.figure("bytes")
        self.press("Pin this encode as before")
        self.move("var.crf", 38)
        self.assertIn(f"was {first}", self.texts(".headlines small"))
        self.assertIn("JND, new less old", self.texts(".tag"))
        self.press("<b>broken</b>")
        self.assertIn("invalid preset '<b>broken</b>'", self.one(".failure").text)
        self.assertEqual(self.all("main b"), [])
        self.assertTrue(self.all(".results.stale"))
        self.assertTrue(all("422" in entry["message"] for entry in self.driver.get_log("browser")))
        self.press("fast")
        self.assertFalse(self.one(".failure").is_displayed())


if __name__ == "__main__":
    unittest.main()
