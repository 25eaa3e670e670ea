#include "measure/measure.h"

#include <cmath>
#include <sstream>
#include <thread>

#include "measure/analysers/analyser.h"
#include "measure/capabilities.h"
#include "measure/metric_of.h"
#include "measure/viewing_notes.h"
#include "media/clip_fixture.h"

namespace vdmcheck::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const MeasureOptions kPsnrOnly{.analyses = {Analysis::psnr}};

// The number after `key` in a line of FFmpeg's.
double figure(const std::string& line, const std::string& key) {
  const size_t at = line.rfind(key);
  return at == std::string::npos ? NAN : std::stod(line.substr(at + key.size()));
}

class Measure : public ClipTest {
 protected:
  // One 2x1 grey frame for each two letters.
  Input grey(const std::string& name, std::string_view samples, std::string_view tags = "F10:1") {
    std::string file = fmt::format("YUV4MPEG2 W2 H1 Cmono {}\n", tags);
    for (size_t i = 0; i < samples.size(); i += 2) file += fmt::format("FRAME\n{}", samples.substr(i, 2));
    return {dir.write(name, file)};
  }
};

TEST_F(Measure, PsnrEqualsFfmpegs) {
  for (const std::string format : {"yuv420p", "yuv422p10le", "yuv444p16le", "gray", "gbrp"}) {
    SCOPED_TRACE(format);
    const auto reference = make("a.nut", "-c:v rawvideo -pix_fmt " + format, 4, "51x35");
    const auto test =
        convert("a.nut", "b.nut", "-c:v rawvideo -vf gblur=sigma=1,noise=alls=9:allf=t -pix_fmt " + format);
    const ShellResult peer = shell(dir.path(), "ffmpeg -i a.nut -i b.nut -lavfi psnr=stats_file=- -f null -");
    const Measurement ours = measure({reference}, {test}, kPsnrOnly);
    const auto expect_summary = [&](const Metric& metric, const char* key) {
      EXPECT_NEAR(metric_of(ours.metrics, metric), figure(peer.err, key), 1e-6) << key;
    };
    expect_summary(Metric::psnr, " average:");
    if (format != "gbrp") expect_summary(Metric::psnr_y, "PSNR y:");
    if (format.starts_with("yuv")) {
      expect_summary(Metric::psnr_cb, " u:");
      expect_summary(Metric::psnr_cr, " v:");
    } else {
      EXPECT_FALSE(ours.metrics.get(Metric::psnr_cb));
    }
    ASSERT_EQ(ours.frames.size(), 4);
    std::istringstream lines(peer.out);
    for (const MetricSet& frame : ours.frames) {
      std::string line;
      std::getline(lines, line);
      EXPECT_NEAR(metric_of(frame, Metric::mse), figure(line, "mse_avg:"), 0.0051);
    }
  }
}

TEST(ViewingNotes, SayWhenADisplayClipsPq) {
  Viewing viewing{.display = find_display("hdtv")};
  const auto notes = [&viewing] {
    std::vector<std::string> found;
    note_viewing(info(Model::jnd), viewing, found);
    return found;
  };
  EXPECT_THAT(notes(), IsEmpty());
  viewing.reference.colour.transfer = Transfer::pq;
  EXPECT_THAT(notes(), ElementsAre(HasSubstr("clipped at the display's 100 cd/m2")));
  viewing.display = find_display("hdr");
  EXPECT_THAT(notes(), ElementsAre(HasSubstr("calibrated range"), HasSubstr("a higher peak")));
}

TEST_F(Measure, AnExactFrameDoesNotMakeTheMeanInfinite) {
  const Measurement result = measure(grey("a", "aaaa"), grey("b", "aakk"), kPsnrOnly);
  EXPECT_EQ(metric_of(result.frames[0], Metric::psnr_y), INFINITY);
  EXPECT_EQ(metric_of(result.metrics, Metric::mse_y), 50);
  EXPECT_DOUBLE_EQ(metric_of(result.metrics, Metric::psnr_y_mean), (60 + 20 * std::log10(25.5)) / 2);
  EXPECT_EQ(metric_of(measure(grey("a", "aaaa"), grey("b", "aaaa"), kPsnrOnly).metrics, Metric::psnr_y_mean),
            INFINITY);
}

TEST_F(Measure, ALosslessEncodeIsTheSameSignal) {
  const auto reference = make("a.y4m", "-pix_fmt yuv420p", 6);
  const Measurement result = measure({reference}, {convert("a.y4m", "a.mp4", "-qp 0")}, kPsnrOnly);
  EXPECT_EQ(metric_of(result.metrics, Metric::mse), 0);
  EXPECT_EQ(result.viewing.reference.colour, result.viewing.test.colour);
  EXPECT_EQ(result.viewing.frames_per_second, 30);
  EXPECT_THAT(result.notes, IsEmpty());
}

TEST_F(Measure, RefusesPairsThatDoNotMatch) {
  const auto refusal = [](const Input& a, const Input& b) {
    return error_of([&] { measure(a, b, kPsnrOnly); });
  };
  const Input two = grey("two", "aabb");
  const Input five = grey("five", "aabbccddee");
  EXPECT_THAT(refusal(two, five), AllOf(HasSubstr("two has 2 frames"), HasSubstr("five has 5")));
  EXPECT_THAT(refusal(five, grey("one", "aa")),
              AllOf(HasSubstr("five has 5 frames"), HasSubstr("one has 1")));
  EXPECT_THAT(refusal(grey("none", ""), grey("none", "")), HasSubstr("no frames"));
  EXPECT_THAT(refusal(two, grey("cut", "aab")), HasSubstr("cut: frame 1: truncated"));
  EXPECT_THAT(refusal(two, grey("tall", "aabb", "W1 H2")), AllOf(HasSubstr("is 2x1"), HasSubstr("is 1x2")));
  EXPECT_THAT(refusal(grey("a", "aa", "XCOLORRANGE=FULL"), grey("b", "aa", "XCOLORRANGE=LIMITED")),
              HasSubstr("not comparable: full range against limited range"));
}

TEST_F(Measure, SizeComesFromTheEncodedFile) {
  MeasureOptions options = kPsnrOnly;
  options.encoded = dir.write("encoded", std::string(500, 'x'));
  const MetricSet clip = measure(grey("a", "aabb"), grey("b", "aabb"), options).metrics;
  EXPECT_EQ(metric_of(clip, Metric::bytes), 500);
  EXPECT_EQ(metric_of(clip, Metric::bpp), 1000);
  EXPECT_EQ(metric_of(clip, Metric::kbps), 20);
  options.encoded = dir / "absent";
  EXPECT_THROW(measure(grey("a", "aa"), grey("b", "aa"), options), Error);
}

TEST_F(Measure, OnePictureIsAStill) {
  const Input picture = grey("a", "ab");
  const Measurement result = measure(picture, picture, kPsnrOnly);
  EXPECT_EQ(result.viewing.frames_per_second, 0);
  EXPECT_EQ(metric_of(result.metrics, Metric::bytes), file_size(picture.path));
  EXPECT_FALSE(result.metrics.get(Metric::kbps));
}

TEST_F(Measure, NotesWhatItAssumed) {
  const auto notes = [](const Input& a, const Input& b) { return measure(a, b, kPsnrOnly).notes; };
  EXPECT_THAT(notes(grey("a", "aabb", ""), grey("b", "aabb", "")),
              ElementsAre(HasSubstr("25 a second was assumed")));
  EXPECT_THAT(notes(grey("a", "aabb"), grey("b", "aabb", "F50:1")), ElementsAre(HasSubstr("reference's 10")));
  EXPECT_THAT(notes(grey("a", "aabb"), grey("b", "aabb", "It")), ElementsAre(HasSubstr("interlaced")));
}

TEST_F(Measure, StaysOnTheCallingThreadWithAnyNumberOfThreads) {
  const Input reference = grey("a", "aabbccddeeff");
  const Input test = grey("b", "abcdefghijkl");
  std::vector<std::vector<MetricSet>> results;
  for (const int threads : {1, 2, 64}) {
    MeasureOptions options = kPsnrOnly;
    options.threads = threads;
    std::vector<int> counts;
    options.progress = [&, caller = std::this_thread::get_id()](int done) {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      counts.push_back(done);
    };
    results.push_back(measure(reference, test, options).frames);
    EXPECT_THAT(counts, ElementsAre(1, 2, 3, 4, 5, 6));
    EXPECT_TRUE(results.back() == results.front());
  }
}

// Rates a frame by its first sample, and counts the times that its maps are read.
class SampleModel final : public VisionModel {
 public:
  explicit SampleModel(int& map_reads) : map_reads_(map_reads) {}

  void push(const Frame& /*reference*/, const Frame& test) override {
    summaries_.push_back({.pqr = static_cast<double>(test.sample(0, 0, 0))});
  }
  std::vector<StagePlane> read_stages() override { return {}; }
  JndMaps read_maps() override {
    ++map_reads_;
    return {};
  }
  std::vector<FrameSummary> read_summaries() override { return summaries_; }

 private:
  int& map_reads_;
  std::vector<FrameSummary> summaries_;
};

TEST(VisionAnalyser, FindsTheWorstFrameAndReadsOnlyWantedMaps) {
  int map_reads = 0;
  std::vector<int> received;
  const MapRequest request{[](int frame) { return frame == 2; },
                           [&](const FramePictures& pictures) { received.push_back(pictures.index); }};
  const auto analyser =
      make_vision_analyser(std::make_unique<SampleModel>(map_reads), info(Model::jnd), {}, request);
  Measurement result;
  Frame frame({1, 1}, {ColourFamily::grey});
  for (const int rating : {3, 9, 4}) {
    frame.set_sample(0, 0, 0, rating);
    analyser->push(frame, frame);
    result.frames.emplace_back();
  }
  analyser->finish(result);
  EXPECT_EQ(metric_of(result.metrics, Metric::pqr_worst), 9);
  EXPECT_EQ(metric_of(result.frames[2], Metric::pqr), 4);
  EXPECT_THAT(received, ElementsAre(2));
  EXPECT_EQ(map_reads, 1);
}

TEST(Capabilities, NameADeviceOrTheReasonForNone) {
  const Capabilities found = capabilities();
  EXPECT_NE(found.gl_devices.empty(), found.gl_failure.empty());
  EXPECT_FALSE(found.simd_target.empty());
  EXPECT_THAT(found.decoders, Contains("h264"));
}

}  // namespace
}  // namespace vdmcheck::test
