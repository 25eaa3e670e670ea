"""The bound on a page's size, with pictures that do not compress."""

from browser import PageTest
from pictures import noise


class SizeTest(PageTest):
    def test_200_cases_stay_under_25_mb_with_the_worst_pictured_first(self):
        suite = ""
        for index in range(200):
            noise((352, 288), index).save(self.folder / f"{index}.png", compress_level=0)
            # Those of a higher number lie further beyond their limit, and the last ten pass.
            limit = 1 / (index + 1) if index < 190 else 1000
            suite += (
                f'[[case]]\nname = "{index}"\nreference = "{index}.png"\ntest = "{(index + 1) % 200}.png"\n'
            )
            suite += f"limit = {{ pqr = {{ max = {limit} }} }}\n"
        (self.folder / "q.toml").write_text(suite)
        self.vdmcheck("run", "q.toml", "--html=page.html", status=1)
        self.assertTrue(20e6 < (self.folder / "page.html").stat().st_size < 25e6)

        self.open("page.html")
        names = self.texts("[aria-label=Cases] .name")
        self.assertEqual(len(names), 200)
        self.assertGreater(int(names[0]), 170)
        for index in [0, 60]:
            self.open("page.html", f"#case-{index}")
            self.assertEqual(len(self.all(".pane canvas")), 3)
        self.open("page.html", "#case-189")
        self.assertIn("There are no pictures: the page has reached its size limit", self.one("main").text)
