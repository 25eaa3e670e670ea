#include "gate/gate.h"

#include <gmock/gmock.h>

#include <cmath>
#include <random>
#include <thread>

#include "base/error_message.h"
#include "gate/place_codes.h"
#include "support/files.h"

namespace vdmcheck::test {
namespace {

using enum Metric::BuiltIn;
using testing::AllOf;
using testing::HasSubstr;

Measurement measured(const std::map<Metric, double>& metrics,
                     const std::vector<double>& frame_pqrs = {1, 2}) {
  Measurement measurement{.model_name = "jnd", .model_version = "1"};
  measurement.viewing = {
      .reference = {.size = {32, 16}}, .display = named_displays()[0], .frames_per_second = 25};
  for (const auto& [metric, value] : metrics) measurement.metrics.set(metric, value);
  for (const double value : frame_pqrs) measurement.frames.emplace_back().set(pqr, value);
  return measurement;
}

bool passes(const Metric& metric, double before, double now, Gate gate = {}) {
  gate.baseline = make_record(measured({{metric, before}}));
  return judge(measured({{metric, now}}), gate).passed();
}

TEST(Gate, LimitsIncludeTheirBounds) {
  const Gate gate{.rules = {.limits = {{pqr, {.min = 1, .max = 4}}}}};
  for (const double value : {1.0, 4.0}) EXPECT_TRUE(judge(measured({{pqr, value}}), gate).passed());
  for (const double value : {0.9999999, 4.0000001})
    EXPECT_FALSE(judge(measured({{pqr, value}}), gate).passed());
}

TEST(Gate, ATolerancePointsTheWayThatIsWorse) {
  const Gate gate{.rules = {.tolerances = {{psnr_y, Tolerance{.absolute = 0.1}}}}};
  EXPECT_TRUE(passes(psnr_y, 38.3, 38.2, gate));
  EXPECT_FALSE(passes(psnr_y, 38.3, 38.199, gate));
  EXPECT_TRUE(passes(psnr_y, 38.3, 50, gate));
  EXPECT_TRUE(passes(pqr, 3, 0));
  EXPECT_FALSE(passes(pqr, 3, 3.5));
  EXPECT_TRUE(passes(pqr, 3, 3.5, {.rules = {.tolerances = {{pqr, Tolerance{.relative = 0.2}}}}}));
  EXPECT_TRUE(passes(pqr, 3, 30, {.rules = {.tolerances = {{pqr, std::nullopt}}}}));
}

TEST(Gate, LosslessMustStayLossless) {
  const Gate relative{.rules = {.tolerances = {{psnr_y, Tolerance{.relative = 0.5}}}}};
  EXPECT_TRUE(passes(psnr_y, INFINITY, INFINITY, relative));
  EXPECT_FALSE(passes(psnr_y, INFINITY, 99, relative));
  EXPECT_TRUE(passes(psnr_y, 40, INFINITY));
  EXPECT_FALSE(
      judge(measured({{psnr_y, 99}}), {.rules = {.limits = {{psnr_y, {.min = INFINITY}}}}}).passed());
}

TEST(Gate, NamesTheWorstFrameAndTheOneThatWorsenedMost) {
  const Gate gate{.baseline = make_record(measured({{pqr, 5}}, {5, 1, 2}))};
  const Verdict verdict = judge(measured({{pqr, 6}}, {6, 1, 4}), gate);
  EXPECT_EQ(verdict.checks.at(0).worst_frame, 0);
  EXPECT_EQ(verdict.most_worsened.value().index, 2);
}

TEST(Gate, WhatWasNotMeasuredIsAnError) {
  const Measurement measurement = measured({{psnr_y, 40}});
  const auto message = [&](const Gate& gate) { return error_message([&] { judge(measurement, gate); }); };
  EXPECT_THAT(message({.rules = {.limits = {{pqr, {.max = 1}}}}}),
              HasSubstr("pqr has a limit, but was not measured"));
  EXPECT_THAT(message({.rules = {.tolerances = {{pqr, Tolerance{}}}}}),
              HasSubstr("pqr has a tolerance, but was not measured"));
  EXPECT_THAT(message({.baseline = make_record(measured({{pqr, 1}}))}),
              HasSubstr("pqr is no longer measured"));
  EXPECT_THAT(
      message({.rules = {.tolerances = {{psnr_y, Tolerance{}}}}, .baseline = make_record(measured({}))}),
      HasSubstr("psnr_y has a tolerance, but was not recorded"));
}

TEST(Gate, ABaselineOfSomethingElseIsAnError) {
  const Gate gate{.baseline = make_record(measured({{pqr, 1}})), .how_to_record = "ADVICE"};
  Measurement other = measured({{pqr, 1}}, {1, 2, 3});
  other.model_version = "2";
  other.viewing.display.pixels_per_degree = 60;
  EXPECT_THAT(error_message([&] { judge(other, gate); }),
              AllOf(HasSubstr("frame count was 2, and is now 3"), HasSubstr("is now jnd version 2"),
                    HasSubstr("ppd was 33.333, and is now 60"), HasSubstr("ADVICE")));
}

// 600x400 has 8x6 places. One place of frame 0 is far worse than the rest.
Measurement with_places(float in_frame_one) {
  Measurement measurement = measured({{jnd_tile, 40}});
  measurement.viewing.reference.size = {600, 400};
  measurement.places.resize(2);
  measurement.places[0][0] = 40;
  measurement.places[1][47] = in_frame_one;
  return measurement;
}

TEST(Gate, APlaceFailsThoughAnotherWasWorse) {
  Gate gate{.baseline = make_record(with_places(2))};
  const Check check = judge(with_places(3), gate).checks.at(0);
  EXPECT_FALSE(check.passed);
  EXPECT_EQ(check.worst_frame, 1);
  const Place place = check.place.value();
  EXPECT_EQ(std::tuple(place.x, place.y, place.width, place.height), std::tuple(544, 352, 56, 48));
  gate.rules.preset = Preset::loose;
  EXPECT_TRUE(judge(with_places(3), gate).passed());
  EXPECT_FALSE(judge(with_places(30), gate).passed());
}

TEST(Gate, RoundingNeverFailsAPlace) {
  for (int step = 0; step < 1000; ++step) {
    const auto jnd = static_cast<float>(std::pow(1.013, step) / 1000);
    Gate gate{.baseline = make_record(with_places(jnd))};
    const std::string codes = gate.baseline->frame_places.at(1);
    ASSERT_EQ(encode_places(decode_places(codes), {600, 400}), codes);
    ASSERT_TRUE(judge(with_places(jnd * 1.01F + 0.01F), gate).passed()) << jnd;
    gate.rules.tolerances[jnd_tile] = Tolerance{};
    ASSERT_TRUE(judge(with_places(jnd), gate).passed()) << jnd;
  }
}

TEST(Gate, ALargeImprovementMakesTheBaselineStale) {
  const Gate gate{.baseline = make_record(measured({{pqr, 3}})), .how_to_record = "ADVICE"};
  EXPECT_THAT(judge(measured({{pqr, 2.95}}), gate).notes, testing::IsEmpty());
  EXPECT_THAT(judge(measured({{pqr, 2}}), gate).notes.at(0),
              AllOf(HasSubstr("stale: pqr"), HasSubstr("ADVICE")));
  EXPECT_TRUE(passes(pqr, 3, 2));
  EXPECT_FALSE(passes(pqr, 3, 2, {.rules = {.fails_if_stale = true}}));
  EXPECT_TRUE(passes(psnr_y, INFINITY, INFINITY, {.rules = {.fails_if_stale = true}}));
}

TEST(Gate, SpendingBitsIsNoWayToPass) {
  const Gate gate{.baseline = make_record(measured({{pqr, 3}, {bytes, 1000}}))};
  EXPECT_FALSE(judge(measured({{pqr, 2}, {bytes, 1100}}), gate).passed());
}

TEST(Baseline, KeepsPlacesAndTheHashAndSaysWhatChanged) {
  const TempDir dir;
  Measurement measurement = with_places(2);
  measurement.reference_hash = "01";
  const Baseline first = {{"a", make_record(measurement)}};
  EXPECT_EQ(describe_changes(update_baseline(dir / "b.toml", first), first), "new      a\n");
  ASSERT_EQ(read_baseline(dir / "b.toml"), first);
  EXPECT_EQ(describe_changes(first, first), "");

  measurement.reference_hash = "02";
  measurement.metrics.set(jnd_tile, 30);
  EXPECT_THAT(error_message([&] { judge(measurement, {.baseline = first.at("a")}); }),
              HasSubstr("samples was 01, and is now 02"));
  EXPECT_THAT(describe_changes(first, {{"a", make_record(measurement)}}), HasSubstr("jnd_tile 40 to 30"));

  std::string text = slurp(dir / "b.toml");
  text.erase(text.find("00000000"), 1);
  EXPECT_THAT(error_message([&] { read_baseline(dir.write("b.toml", text)); }), HasSubstr("for each place"));
}

TEST(Baseline, KeepsAClipsFiguresByFrameWithTheirGaps) {
  const TempDir dir;
  Measurement measurement = measured({{psnr_y, 40}}, {});
  measurement.model_name = measurement.model_version = "";
  measurement.frames.resize(2);
  measurement.frames[0].set(psnr_y, INFINITY);
  measurement.frames[1].set(psnr_y, 38.1249);
  measurement.frames[1].set(motion_flicker, 0);
  update_baseline(dir / "b.toml", {{"a", make_record(measurement)}});
  EXPECT_EQ(judge(measurement, {.baseline = read_baseline(dir / "b.toml").at("a")}).baseline_by_frame,
            (SeriesByMetric{{psnr_y, {INFINITY, 38.12}}, {motion_flicker, {std::nullopt, 0}}}));

  const std::string text = slurp(dir / "b.toml");
  const auto message_with = [&](std::string_view gap) {
    const auto path = dir.write("b.toml", std::string(text).replace(text.find("false,"), 6, gap));
    return error_message([&] { read_baseline(path); });
  };
  EXPECT_THAT(message_with(""), HasSubstr("'motion_flicker' must be an array with one value for each frame"));
  EXPECT_THAT(message_with("true,"), HasSubstr("'motion_flicker' must be a number"));
}

TEST(Baseline, ARerunPassesWithNoTolerance) {
  const TempDir dir;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> exponent(-9, 12);
  std::map<std::string, Measurement> runs;
  Baseline records;
  Gate gate;
  for (int i = 0; i < 100; ++i) {
    std::map<Metric, double> values;
    for (const MetricInfo& row : metric_table()) {
      const double size = std::pow(10, exponent(random));
      values[row.metric] = row.range.holds(size) ? size : 1 / size;
      gate.rules.tolerances[row.metric] = Tolerance{};
    }
    values[psnr_cb] = INFINITY;
    const std::string name = fmt::format("a.\"b\" \\ \xC3\xA9 {}", i);
    runs[name] = measured(values, {std::pow(10, exponent(random))});
    records[name] = make_record(runs[name]);
  }
  update_baseline(dir / "b.toml", records);
  const Baseline stored = read_baseline(dir / "b.toml");
  ASSERT_EQ(stored, records);
  for (const auto& [name, record] : stored) {
    gate.baseline = record;
    EXPECT_TRUE(judge(runs.at(name), gate).passed()) << name;
  }
}

// Users have committed files like this one. It must never stop being read.
TEST(Baseline, FormatOneIsReadAndWrittenBack) {
  constexpr std::string_view kText = R"(format = 1

[case."a"]
reference = { width = 32, height = 16, pix_fmt = "yuv444p", fps = 25, frames = 2 }
model = { name = "jnd", version = "1" }
conditions = { display = "rec500", ppd = 33.333, peak_nits = 100, black_nits = 0.5 }
metrics.pqr = 3.1416
metrics.psnr_y = inf
metrics.bytes = 1234567
by_frame.pqr = [
  1, 2.72,
]
)";
  const TempDir dir;
  const Baseline baseline = read_baseline(dir.write("b.toml", kText));
  EXPECT_EQ(baseline.at("a").metrics.get(pqr), 3.1416);
  EXPECT_EQ(baseline.at("a").by_frame, (SeriesByMetric{{pqr, {1.0, 2.72}}}));
  update_baseline(dir / "copy.toml", baseline);
  EXPECT_THAT(slurp(dir / "copy.toml"), testing::EndsWith(std::string(kText)));
}

TEST(Baseline, ADamagedOrLaterFileIsNeitherUsedNorOverwritten) {
  const TempDir dir;
  for (const char* text : {"format = 2\n", "", "<<<<<<< HEAD\n", "format = 1\n[case.a]\n"}) {
    const auto path = dir.write("b.toml", text);
    EXPECT_THAT(error_message([&] { update_baseline(path, {}); }), HasSubstr("b.toml:"));
    EXPECT_EQ(slurp(path), text);
  }
}

TEST(Baseline, AValueThatItsMetricCannotHaveIsRefused) {
  const TempDir dir;
  const auto fault_of = [&dir](const std::string& line) {
    const std::string text = R"(format = 1
      [case.a]
      reference = { width = 32, height = 16, pix_fmt = "yuv444p", fps = 25, frames = 2 }
    )";
    return error_message([&] { read_baseline(dir.write("b.toml", text + line)); });
  };
  EXPECT_EQ(fault_of("metrics.psnr_y = inf"), "");
  for (const char* line :
       {"metrics.pqr = -1", "metrics.pqr = inf", "metrics.bytes = -5", "metrics.bytes = inf",
        "metrics.psnr_y = -inf", "metrics.psnr_y = nan", "metrics.ssim_y = 1.5"})
    EXPECT_THAT(fault_of(line), HasSubstr("b.toml:4")) << line;
}

// A glob can find a file whose name is in a legacy code page.
TEST(Baseline, ANameThatTomlCannotHoldLeavesItAsItWas) {
  const TempDir dir;
  const Record record = make_record(measured({{pqr, 1}}));
  const Baseline stored = {{"a", record}};
  update_baseline(dir / "b.toml", stored);
  for (const char* name : {"caf\xE9", "\xED\xA0\x80", "\xC0\xAF"}) {
    EXPECT_THAT(error_message([&] {
                  update_baseline(dir / "b.toml", {{name, record}});
                }),
                AllOf(HasSubstr("b.toml: nothing was recorded"), HasSubstr(name), HasSubstr("not UTF-8")));
    EXPECT_EQ(read_baseline(dir / "b.toml"), stored);
  }
}

TEST(Baseline, UpdatesAtOnceLoseNoCase) {
  const TempDir dir;
  const Record record = make_record(measured({{pqr, 1}}));
  {
    std::vector<std::jthread> writers(12);
    for (size_t i = 0; i < writers.size(); ++i) {
      writers[i] = std::jthread([&, i] { update_baseline(dir / "b.toml", {{std::to_string(i), record}}); });
    }
  }
  EXPECT_EQ(read_baseline(dir / "b.toml").size(), 12);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(dir.path()), {}), 1);
}

}  // namespace
}  // namespace vdmcheck::test
