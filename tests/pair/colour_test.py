"""Colour that one side does not state, what outranks what, and the tags that a baseline holds."""

import struct

from pairs import BARS, PairTest, wide_profile
from PIL import Image, ImageCms

LOSSLESS = "-c:v libx264 -qp 0"
# From FFmpeg 7, an encoder's options for these convert the pixels, or are ignored.
BT709 = "-vf setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709"


class UnstatedTest(PairTest):
    def expect(self, pair, side, key, value, origin):
        result = self.compare(pair)
        self.assertEqual([result[side][key], result[side]["origins"][key]], [value, origin], pair)
        self.assertRegex(" ".join(result["notes"]), f"--{side}-(color-)?{key}")
        return result

    def test_a_dropped_tag_is_told_from_converted_pixels(self):
        for key, tag, conversion, usual, other in [
            ("matrix", "colorspace=bt709", "in_color_matrix=bt601:out_color_matrix=bt709", "bt601", "bt709"),
            ("range", "range=pc", "in_range=tv:out_range=pc", "limited", "full"),
        ]:
            for quality in ("-qp 0", "-crf 38"):
                encoder = f"-c:v libx264 {quality}"
                self.ff(f"-i ref.y4m -vf setparams=range=tv,setparams={tag} {encoder} kept.mp4")
                self.ff(f"-i ref.y4m -vf scale={conversion},setparams={tag} {encoder} converted.mp4")
                self.expect("ref.y4m kept.mp4", "reference", key, other, "partner")
                self.expect("kept.mp4 ref.y4m", "test", key, other, "partner")
                self.expect("ref.y4m converted.mp4", "reference", key, usual, "assumed")

    def test_a_formats_own_range_is_not_the_sources(self):
        self.ff("-i ref.y4m -c:v mjpeg -q:v 1 -qmin 1 e.avi")
        result = self.expect("ref.y4m e.avi", "reference", "range", "limited", "assumed")
        self.assert_close(result["metrics"]["pqr"], 0.242, 0.01)

    def test_black_frames_wait_for_later_ones_and_grey_takes_the_usual(self):
        self.ff("-i ref.y4m -vf fade=in:8:2 late.y4m", "-i ref.y4m -vf hue=s=0 grey.y4m")
        self.ff(*(f"-i {name}.y4m {LOSSLESS} {BT709} {name}.mp4" for name in ("late", "grey")))
        self.expect("late.mp4 late.y4m", "test", "matrix", "bt709", "partner")
        result = self.expect("grey.mp4 grey.y4m", "test", "matrix", "bt601", "assumed")
        self.assertEqual(result["metrics"]["mse"], 0)

    def test_the_matrix_of_an_encode_of_rgb_is_found(self):
        self.ff(
            "-i ref.png -vf scale=out_color_matrix=bt709,format=yuv444p,setparams=colorspace=unknown"
            f" {LOSSLESS} e.264"
        )
        self.assertLess(
            self.expect("ref.png e.264", "test", "matrix", "bt709", "partner")["metrics"]["pqr"], 0.3
        )

    def test_a_dropped_profile_is_told_from_converted_pixels(self):
        picture = Image.open(self.folder / "ref.png").point(lambda code: 64 + code // 2)
        picture.save(self.folder / "wide.png", icc_profile=wide_profile())
        picture.save(self.folder / "kept.png")
        (self.folder / "wide.icc").write_bytes(wide_profile())
        converted = ImageCms.profileToProfile(
            picture, str(self.folder / "wide.icc"), ImageCms.createProfile("sRGB")
        )
        converted.save(self.folder / "converted.png", icc_profile=None)
        self.assertEqual(self.pqr("wide.png kept.png"), 0)
        self.assertEqual(
            self.pqr("wide.png converted.png"), self.pqr("wide.png converted.png --test-transfer srgb")
        )

    def test_what_ffmpeg_fills_in_is_no_tag(self):
        self.ff(f"-i ref.y4m {LOSSLESS} {BT709} hd.mp4", "-i ref.y4m -c:v libvpx -b:v 2M e.ivf")
        self.expect("hd.mp4 e.ivf", "test", "matrix", "bt709", "partner")
        self.sh("x265 -o e.265 ref.y4m")
        self.ff("-i ref.y4m -c:v mpeg2video e.m2v")
        for name in ("e.265", "e.m2v"):
            self.expect(f"ref.y4m {name} --reference-color-range full", "test", "range", "full", "partner")


class RankTest(PairTest):
    def test_a_containers_tag_outranks_the_streams(self):
        self.ff(f"-i ref.y4m {LOSSLESS} {BT709} a.mp4")
        container = "setparams=colorspace=bt2020nc:color_primaries=bt709:color_trc=smpte2084:range=pc"
        stream = "h264_metadata=matrix_coefficients=1:transfer_characteristics=1:video_full_range_flag=0"
        for name in ("b.mp4", "b.mkv"):
            self.ff(f"-i ref.y4m -vf {container} {LOSSLESS} -bsf:v {stream} {name}")
            test = self.compare(f"a.mp4 {name}")["test"]
            self.assertEqual([test["matrix"], test["transfer"], test["range"]], ["bt2020", "pq", "full"])

    def test_the_advice_on_an_unsupported_tag_works(self):
        for tag, option, value in [
            ("-x264-params colorprim=bt470m", "--test-primaries", "bt709"),
            ("-x264-params transfer=log100", "--test-transfer", "bt1886"),
            ("-x264-params colormatrix=YCgCo", "--test-matrix", "bt601"),
            ("-x264-params chromaloc=3", "--test-chroma-siting", "left"),
        ]:
            self.ff(f"-i ref.y4m {LOSSLESS} {tag} e.264")
            self.assertIn(option, self.refusal("ref.y4m e.264"))
            self.assertEqual(self.pqr(f"ref.y4m e.264 {option} {value}"), 0)

    def test_a_declared_format_outranks_the_decoders_guess(self):
        self.ff(
            "-i ref.y4m -pix_fmt yuv444p full.y4m",
            f"-i full.y4m {LOSSLESS} -x264-params colormatrix=GBR e.264",
        )
        self.assertGreater(self.pqr("full.y4m e.264"), 10)
        for option in ("--test-pix-fmt yuv444p", "--test-matrix bt601"):
            self.assertEqual(self.pqr(f"full.y4m e.264 {option}"), 0)
        self.ff("-i ref.png -c:v libx264rgb -qp 0 rgb.264", "-i ref.png -pix_fmt yuv444p -f rawvideo one.yuv")
        described = self.compare("one.yuv rgb.264 --size 176x144 --pix-fmt yuv444p --matrix bt601")
        self.assertEqual(described["test"]["pix_fmt"], "gbrp")

    def test_dolby_vision_5_is_refused_and_8_is_read(self):
        self.ff(f"{BARS} -frames:v 2 -pix_fmt yuv420p10le -c:v libx265 -x265-params log-level=none e.mp4")
        plain = (self.folder / "e.mp4").read_bytes()
        for profile in (5, 8):
            data = bytearray(plain)
            start = data.rindex(b"moov")
            at = data.index(b"hvcC", start) - 4
            data[at:at] = struct.pack(
                ">I4sBBHB19x", 32, b"dvcC", 1, 0, profile << 9 | 13, 16 * (profile == 8)
            )
            for name in (b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsd", b"hev1"):
                at = data.index(name, start) - 4
                struct.pack_into(">I", data, at, struct.unpack_from(">I", data, at)[0] + 32)
            (self.folder / f"{profile}.mp4").write_bytes(data)
        self.assertIn("Dolby Vision profile 5", self.refusal("e.mp4 5.mp4"))
        self.assertEqual(self.pqr("e.mp4 8.mp4"), 0)


class BaselineTest(PairTest):
    def suite(self, judge, reference):
        (self.folder / "q.baseline.toml").unlink(missing_ok=True)
        case = f'name = "a"\njudge = "{judge}"\nreference = "{reference}"\ntest = "{{test}}"'
        (self.folder / "q.toml").write_text(f"[[case]]\n{case}\n")

    def test_lost_or_changed_tags_fail_under_both_judges(self):
        for name, tags in {
            "good": BT709,
            "lost": "",
            "hdr": BT709 + ",setparams=color_trc=smpte2084",
        }.items():
            self.ff(f"-i ref.y4m -c:v libx264 {tags} {name}.264")
        self.ff("-i good.264 -c copy good.mp4", f"-i ref.y4m {LOSSLESS} {BT709} tagged.mp4")
        for judge in ("snapshot", "efficiency"):
            for reference in ("ref.y4m", "tagged.mp4"):
                self.suite(judge, reference)
                self.vdmcheck("run q.toml --var test=good.264 --update-baseline")
                self.vdmcheck("run q.toml --var test=good.264")
                lost = self.vdmcheck("run q.toml --var test=lost.264 --json r.json", status=1).stdout
                self.assertIn("its matrix was bt709, and is now missing", lost)
                self.assertIn("colour tags changed", self.vdmcheck("report r.json", status=1).stdout)
                self.assertIn("is now pq", self.vdmcheck("run q.toml --var test=hdr.264", status=1).stdout)

    def test_a_lost_profile_fails_unless_the_baseline_is_too_old_to_know(self):
        Image.open(self.folder / "ref.png").save(self.folder / "wide.png", icc_profile=wide_profile())
        self.sh("cwebp -metadata icc wide.png -o kept.webp", "cwebp wide.png -o lost.webp")
        self.suite("snapshot", "wide.png")
        self.vdmcheck("run q.toml --var test=kept.webp --update-baseline")
        self.assertIn("its profile was", self.vdmcheck("run q.toml --var test=lost.webp", status=1).stdout)
        self.sh("sed -i /^test_tags/d q.baseline.toml")
        self.vdmcheck("run q.toml --var test=lost.webp")
