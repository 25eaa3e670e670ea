#include "measure/measure.h"

#include "base/error.h"

#include "measure/arena.h"
#include "measure/meter.h"
#include "pair/settled_pair.h"

namespace vdmcheck {
namespace {

std::optional<int64_t> encoded_bytes(const Clip& test, const MeasureOptions& options) {
  if (!options.encoded) return test.file_bytes();
  std::error_code error;
  const uintmax_t bytes = std::filesystem::file_size(*options.encoded, error);
  if (error) throw Error("{}: cannot find its size: {}", options.encoded->string(), error.message());
  return static_cast<int64_t>(bytes);
}

void store_size(double bytes, Size coded, Measurement& result) {
  const auto frames = static_cast<double>(result.frames.size());
  const double rate = result.viewing.frames_per_second;
  result.metrics.set(Metric::bytes, bytes);
  result.metrics.set(Metric::bpp, 8 * bytes / (frames * static_cast<double>(coded.area())));
  if (rate > 0) result.metrics.set(Metric::kbps, 8 * bytes * rate / (1000 * frames));
}

Measurement measure_files(const Input& reference, Input test, const MeasureOptions& options) {
  test.vectors = options.analyses.contains(Analysis::encoder_vectors) ? Vectors::exported : Vectors::ignored;
  SettledPair pair(reference, test, options.scale, options.pair_by);
  const std::optional<int64_t> bytes = encoded_bytes(pair.clips().test, options);
  Meter meter(pair.description(), pair.conditions(), options);
  int frames_done = 0;
  const std::vector<std::string> notes =
      pair.for_each([&](const Frame& reference_frame, const Frame& test_frame) {
        meter.push(reference_frame, test_frame);
        if (options.progress) options.progress(++frames_done);
      });
  Measurement result = meter.finish();

  result.notes.insert(result.notes.end(), notes.begin(), notes.end());
  if (bytes && pair.has_read_whole_test()) {
    store_size(static_cast<double>(*bytes), pair.clips().coded_test_size, result);
  } else if (bytes) {
    result.notes.emplace_back("The encoded size is left out, as only a part of the test was measured.");
  }
  return result;
}

}  // namespace

Measurement measure(const Input& reference, const Input& test, const MeasureOptions& options) {
  validate(options);
  return with_threads(options.threads, [&] { return measure_files(reference, test, options); });
}

}  // namespace vdmcheck
