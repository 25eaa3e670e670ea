// The video model on a 1080p pair, on one thread: whole, and each stage's kernel over one plane.

#include <benchmark/benchmark.h>
#include <tbb/task_arena.h>

#include "jnd/bands.h"
#include "jnd/cpu_kernels.h"
#include "jnd/jnd.h"
#include "jnd2/jnd2.h"
#include "jnd3/parameters.h"
#include "vision/cpu_filters.h"
#include "vision/cpu_pyramid.h"
#include "vision/cpu_statistics.h"
#include "vision/pictures.h"

namespace vdmcheck::bench {
namespace {

struct VideoPair {
  static constexpr int kWidth = 1920;

  VideoPair() {
    model->push(reference, noisy);
    map = std::move(model->read_maps().combined);
    for (int y = 0; y < plane.height(); ++y) expand_row(map, y, kWidth, plane.row(y));
  }

  Viewing viewing = test::viewing_of({{kWidth, 1080}, {ColourFamily::ycbcr, 8, 1, 1}}, 30);
  Frame reference = test::scene(viewing.test.size, viewing.test.format);
  Frame noisy = test::with_noise(reference, 0.02);
  std::unique_ptr<VisionModel> model = jnd::make_cpu_model(viewing);
  jnd::Plan plan = jnd::make_plan(viewing, jnd::calibrated());
  DisplayModel display{viewing.test, viewing.display};
  Plane<float> map;
  Plane<float> plane{plan.picture};  // stands in for any stage's input
  Plane<float> rows{{kWidth, CpuStatistics::kScratchRows}};
};

using RowKernel = void (*)(VideoPair& pair, int y);

void jnd_stage(benchmark::State& state, RowKernel kernel) {
  VideoPair pair;
  while (state.KeepRunning()) {
    for (int y = 0; y < pair.plane.height(); ++y) kernel(pair, y);
  }
}

void front_end_stage(VideoPair& pair, int y) {
  const RgbRows light = {pair.rows.row(0), pair.rows.row(1), pair.rows.row(2)};
  light_row(pair.noisy, pair.display, y, pair.rows.row(3), light);
  jnd::encode_row(light, pair.plan.encodings[1], VideoPair::kWidth, light, {light[0], light[1], light[2]});
}

void pyramid_stage(VideoPair& pair, int y) {
  if (y % 2 == 0)
    reduce_row(rows_about<3>(pair.plane, y), VideoPair::kWidth, pair.rows.row(0), pair.rows.row(1));
}

void contrast_stage(VideoPair& pair, int y) {
  jnd::luma_contrast_row(rows_about<3>(pair.plane, y), pair.plan.bands[0], VideoPair::kWidth,
                         pair.rows.row(0), pair.rows.row(1));
}

void mask_stage(VideoPair& pair, int y) {
  jnd::activity_row(pair.plane.row(y), pair.plane.row(y), VideoPair::kWidth, pair.rows.row(0));
  if (y % 2 == 0)
    blur_row(rows_about<5>(pair.map, y / 2), kBinomial5, pair.map.width(), pair.rows.row(1),
             pair.rows.row(2));
  expand_row(pair.map, y, VideoPair::kWidth, pair.rows.row(3));
}

void response_stage(VideoPair& pair, int y) {
  const float* mask = pair.plane.row(y);
  jnd::response_row(pair.plan.bands[0].transducer, mask, VideoPair::kWidth, pair.rows.row(0),
                    pair.rows.row(1), {mask, mask, mask});
}

// Each row stands for one of the two channels of a pair of rows.
void difference_stage(VideoPair& pair, int y) {
  jnd::difference_row(rows_about<3>(pair.plane, y), rows_about<3>(pair.plane, y + 1), pair.plan, 1,
                      VideoPair::kWidth, pair.rows.row(2));
}

void jnd_statistics(benchmark::State& state) {
  VideoPair pair;
  Strips strips(pair.rows.size());
  CpuStatistics statistics(pair.plan.map(), jnd::calibrated().summary,
                           pair.viewing.display.pixels_per_degree);
  tbb::task_arena(1).execute([&] {
    while (state.KeepRunning()) statistics.summarise(strips, pair.map, pair.map);
  });
}

void jnd_frame(benchmark::State& state, const jnd2::Parameters* of_later_version) {
  VideoPair pair;
  if (of_later_version != nullptr) pair.model = jnd2::make_cpu_model(pair.viewing, *of_later_version);
  tbb::task_arena(1).execute([&] {
    while (state.KeepRunning()) pair.model->push(pair.reference, pair.noisy);
  });
}

BENCHMARK_CAPTURE(jnd_stage, front_end, front_end_stage)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_stage, pyramid, pyramid_stage)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_stage, contrast, contrast_stage)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_stage, mask, mask_stage)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_stage, response, response_stage)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_stage, difference, difference_stage)->Unit(benchmark::kMillisecond);
BENCHMARK(jnd_statistics)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_frame, jnd, nullptr)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_frame, jnd2, &jnd2::calibrated())->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(jnd_frame, jnd3, &jnd3::calibrated())->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace vdmcheck::bench
