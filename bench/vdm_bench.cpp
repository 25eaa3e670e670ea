// The still-image model, on one thread.

#include <tbb/task_arena.h>

#include "gl/context.h"
#include "stage_shares.h"
#include "vdm/cpu_kernels.h"
#include "vdm/reference.h"
#include "vdm/vdm.h"
#include "vision/cpu_filters.h"
#include "vision/cpu_light.h"
#include "vision/cpu_pyramid.h"
#include "vision/cpu_statistics.h"
#include "vision/pictures.h"

namespace vdmcheck::bench {
namespace {

struct StillPair {
  explicit StillPair(const benchmark::State& state)
      : viewing(test::viewing_of({{static_cast<int>(state.range(0)), static_cast<int>(state.range(1))},
                                  {ColourFamily::rgb},
                                  {.range = Range::full, .transfer = Transfer::srgb}})),
        reference(test::scene(viewing.test.size, viewing.test.format)),
        noisy(test::with_noise(reference, 0.02)) {}

  void show(VisionModel& model) const {
    model.push(reference, noisy);
    benchmark::DoNotOptimize(model.read_summaries());
  }

  Viewing viewing;
  Frame reference;
  Frame noisy;
};

// SettingRow the model up is included, as it is for a still. `speed_up` is over the plain reference.
void vdm_cpu(benchmark::State& state) {
  const StillPair pair(state);
  tbb::task_arena(1).execute([&] {
    const double plain = seconds_of([&] { pair.show(*reference::make_vdm_model(pair.viewing)); });
    double fast = 0;
    while (state.KeepRunning()) fast += seconds_of([&] { pair.show(*vdm::make_cpu_model(pair.viewing)); });
    state.counters["speed_up"] = plain * static_cast<double>(state.iterations()) / fast;
  });
}

void vdm_gl(benchmark::State& state) {
  const StillPair pair(state);
  gl::Context context;
  const auto model = vdm::make_gl_model(context, pair.viewing);
  pair.show(*model);  // compiles the shaders
  while (state.KeepRunning()) pair.show(*model);
  state.SetLabel(context.renderer());
}

// The model fuses its stages, so here each one's kernels run alone, as often as the model runs them.
void vdm_stages(benchmark::State& state) {
  const StillPair pair(state);
  const vdm::Plan plan(pair.viewing, vdm::calibrated());
  const DisplayModel display(pair.viewing.test, pair.viewing.display);
  const auto model = vdm::make_cpu_model(pair.viewing);
  pair.show(*model);
  const Plane<float> map = std::move(model->read_maps().combined);
  Plane<float> result(plan.picture);
  Plane<float> rows({plan.picture.width, 9});
  const vdm::OrientedRows oriented = {rows.row(5), rows.row(6), rows.row(7), rows.row(8)};
  Strips strips({plan.picture.width, CpuStatistics::kScratchRows});
  CpuStatistics statistics(plan.map(), plan.parameters.summary, pair.viewing.display.pixels_per_degree);

  const auto each_row = [&](int times, int first_level, int levels, auto kernel) {
    return [=, &plan] {
      for (int level = first_level; level < first_level + levels; ++level) {
        const Size size = plan.size(level);
        for (int row = 0; row < times * size.height; ++row) kernel(row / times, size.width);
      }
    };
  };
  const std::vector<Stage> stages = {
      {"light",
       each_row(kSides, 0, 1,
                [&](int y, int) {
                  light_row(pair.noisy, display, y, rows.row(3), {rows.row(0), rows.row(1), rows.row(2)});
                })},
      {"optics", each_row(kSides, 0, 1,
                          [&](int y, int width) {
                            blur_row(rows_about<3>(map, y), plan.optics_taps, width, rows.row(0),
                                     result.row(y));
                          })},
      {"pyramid", each_row(kSides, 1, vdm::kLevels,
                           [&](int y, int width) {
                             reduce_row(rows_about<5>(map, 2 * y), 2 * width, rows.row(0), result.row(y));
                           })},
      {"contrast", each_row(kSides, 0, vdm::kLevels,
                            [&](int y, int width) {
                              for (int i = 0; i < 2; ++i) expand_row(map, y, width, rows.row(i));
                              vdm::contrast_row(map.row(y), rows.row(0), rows.row(1), width, result.row(y));
                            })},
      {"energy", each_row(kSides, 0, vdm::kLevels,
                          [&](int y, int width) {
                            vdm::energy_row(rows_about<11>(map, y), width,
                                            {rows.row(0), rows.row(1), rows.row(2), rows.row(3), rows.row(4)},
                                            oriented);
                          })},
      {"response",
       each_row(kSides, 0, vdm::kLevels,
                [&](int y, int width) { vdm::response_row(map.row(y), plan.parameters, width, oriented); })},
      {"pooling", each_row(vdm::kOrientations, 0, vdm::kLevels,
                           [&](int y, int width) {
                             blur_row(rows_about<5>(map, y), vdm::kPoolingTaps, width, rows.row(0),
                                      rows.row(1));
                           })},
      {"difference", each_row(vdm::kOrientations + 1, 0, vdm::kLevels,
                              [&](int y, int width) {
                                vdm::add_power_row(map.row(y), plan.parameters.minkowski, width, rows.row(0));
                              })},
      {"statistics", [&] { statistics.summarise(strips, map, map); }}};
  tbb::task_arena(1).execute([&] { time_stages(state, stages); });
}

void still_sizes(benchmark::internal::Benchmark* cases) {
  cases->Args({256, 256})->Args({512, 512})->Args({1920, 1080})->Unit(benchmark::kMillisecond)->UseRealTime();
}

BENCHMARK(vdm_cpu)->Apply(still_sizes);
BENCHMARK(vdm_gl)->Apply(still_sizes);
BENCHMARK(vdm_stages)->Apply(still_sizes);

}  // namespace
}  // namespace vdmcheck::bench
