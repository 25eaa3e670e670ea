#include "measure/measure.h"

#include "base/error.h"

#include "measure/arena.h"
#include "measure/fields.h"
#include "measure/meter.h"
#include "measure/pair_reader.h"

namespace vdmcheck {
namespace {

std::optional<double> declared_rate(const Input& reference, const Input& test) {
  const std::optional<double> first = reference.declared.frames_per_second;
  const std::optional<double> rate = first ? first : test.declared.frames_per_second;
  if (rate) check_rate(*rate);
  return rate;
}

// Each side's scan as declared, else as tagged, else its partner's. They may differ only if both are
// declared.
Scans resolve_scans(const ClipPair& clips, const Declared& reference, const Declared& test) {
  const std::optional<Scan> first = reference.scan ? reference.scan : clips.reference.description().scan;
  const std::optional<Scan> second = test.scan ? test.scan : clips.test.description().scan;
  const Scans scans{first.value_or(second.value_or(Scan::progressive)),
                    second.value_or(first.value_or(Scan::progressive))};
  if (scans.reference != scans.test && !(reference.scan && test.scan)) {
    throw Error(
        "the scan types differ: {} is {}, and {} is {}; declare both with --scan progressive|tff|bff (in a "
        "suite, scan)",
        clips.reference.name(), describe(scans.reference), clips.test.name(), describe(scans.test));
  }
  return scans;
}

void note_scaling(Size from, Scaler scaler, PairDescription& pair) {
  const Size to = pair.test.description.size;
  if (from == to) return;
  if (pair.scans.test != Scan::progressive && from.height != to.height) {
    throw Error("{}: it is interlaced, and scaling its {} lines to {} would mix its fields", pair.test.name,
                from.height, to.height);
  }
  pair.notes.push_back(fmt::format("The test was scaled from {}x{} to {}x{} by libswscale's {} filter.",
                                   from.width, from.height, to.width, to.height, to_string(scaler)));
}

PairDescription describe_pair(const ClipPair& clips, const PairReader& reader, const Input& reference,
                              const Input& test) {
  const Extent extent = reader.extent();
  return {
      .reference = {clips.reference.name(), clips.reference.description()},
      .test = {clips.test.name(), clips.test.description()},
      .extent = extent,
      .declared_rate = declared_rate(reference, test),
      .scans = extent == Extent::still ? Scans{} : resolve_scans(clips, reference.declared, test.declared),
      .test_motion = &reader.test_motion()};
}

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
  ClipPair clips = open_pair(reference, test, options.scale);
  const std::optional<int64_t> bytes = encoded_bytes(clips.test, options);
  PairReader reader(clips, reference.frames, test.frames);
  PairDescription pair = describe_pair(clips, reader, reference, test);
  if (options.scale) note_scaling(clips.coded_test_size, *options.scale, pair);

  Meter meter(pair, options);
  int frames_done = 0;
  reader.for_each([&](const Frame& reference_frame, const Frame& test_frame) {
    meter.push(reference_frame, test_frame);
    if (options.progress) options.progress(++frames_done);
  });
  Measurement result = meter.finish();

  reader.note_pairing(result.notes);
  if (bytes && reader.has_read_whole_test()) {
    store_size(static_cast<double>(*bytes), clips.coded_test_size, result);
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
