#include "run/measure_and_judge.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/files.h"
#include "run/fingerprint.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFailureMapPrefix = "worst-frame-";
constexpr std::string_view kVideoName = "jnd.mp4";

fs::path frame_map_path(const fs::path& folder, int frame) {
  return folder / fmt::format("jnd-{:06}.png", frame);
}

fs::path failure_map_path(const fs::path& folder, int frame) {
  return folder / fmt::format("{}{}.png", kFailureMapPrefix, frame);
}

bool can_read_both_again(const Input& reference, const Input& test) {
  return can_be_read_again(reference.path) && can_be_read_again(test.path);
}

// Reading maps back slows a measurement, so they are had by a second one, and only after a failure.
std::vector<HeatMapFile> draw_failure(const Input& reference, const Input& test, MeasureOptions options,
                                      std::vector<int> frames, const PictureOptions& pictures) {
  std::ranges::reverse(frames);
  const bool all_drawn = pictures.maps.has_value();
  std::vector<HeatMapFile> files;
  files.reserve(frames.size());
  if (!can_read_both_again(reference, test)) {
    if (!all_drawn) throw Error("a pipe cannot be read twice; --maps DIR draws each frame as it passes");
    for (const int frame : frames) files.push_back({frame, frame_map_path(*pictures.maps, frame)});
    return files;
  }
  make_folder(pictures.out);
  for (const int frame : frames) files.push_back({frame, failure_map_path(pictures.out, frame)});
  if (pictures.leaves_heat_maps && options.analyses.contains(Analysis::jnd)) return files;
  options.analyses = {Analysis::jnd};
  options.maps =
      MapRequest{.wanted = [&](int frame) { return std::count(frames.begin(), frames.end(), frame) > 0; },
                 .receive =
                     [&](const FramePictures& frame) {
                       pictures.write_heat_map(failure_map_path(pictures.out, frame.index), frame);
                     }};
  measure(reference, test, options);
  return files;
}

// Every frame's maps, and the stages of a frame that is known beforehand.
MapRequest request_pictures(const PictureOptions& pictures, const MapSink& video = {}) {
  return {
      .wanted = [&pictures](
                    int frame) { return pictures.maps || pictures.watch || frame == pictures.stages_frame; },
      .receive =
          [&pictures, add_to_video = video.add](const FramePictures& frame) {
            if (pictures.watch) pictures.watch(frame);
            if (add_to_video) add_to_video(frame);
            if (pictures.maps) pictures.write_heat_map(frame_map_path(*pictures.maps, frame.index), frame);
            if (pictures.float_maps) pictures.write_float_maps(*pictures.maps, frame);
            if (frame.index == pictures.stages_frame) pictures.write_stages(*pictures.stages, frame);
          }};
}

void prepare_pictures(const Input& reference, const Input& test, const PictureOptions& pictures,
                      const MeasureOptions& options) {
  if (!pictures.maps && !pictures.stages) return;
  if (!options.analyses.contains(Analysis::jnd))
    throw Error("{} needs 'jnd' among the metrics", pictures.maps ? "--maps" : "--stages");
  if (pictures.stages && !pictures.stages_frame && !can_read_both_again(reference, test)) {
    throw Error("--stages needs --stages-frame here, as a pipe cannot be read again for its worst frame");
  }
  if (pictures.maps) make_folder(*pictures.maps);
  if (pictures.stages) make_folder(*pictures.stages);
}

Measurement measure_and_draw(const Input& reference, const Input& test, MeasureOptions options,
                             const PictureOptions& pictures) {
  prepare_pictures(reference, test, pictures, options);
  const MapSink video = pictures.video ? pictures.open_video(pictures.maps.value() / kVideoName) : MapSink();
  const bool is_watched = pictures.watch && options.analyses.contains(Analysis::jnd);
  if (pictures.maps || pictures.stages || is_watched) options.maps = request_pictures(pictures, video);
  Measurement measurement = measure(reference, test, options);
  if (video.finish) video.finish();
  return measurement;
}

// Draws the worst frame's stages by a second pass, unless a frame was chosen. Returns the note that says
// which.
std::string finish_stages(const Input& reference, const Input& test, MeasureOptions options,
                          const Measurement& measurement, const PictureOptions& pictures) {
  const int frame = pictures.stages_frame.value_or(worst_frame(measurement, Metric::pqr).value());
  const auto last = std::ssize(measurement.frames) - 1;
  if (frame > last)
    throw Error("--stages-frame is {}, but the last frame of {} is {}", frame, test.path.string(), last);
  if (!pictures.stages_frame) {
    const PictureOptions worst{
        .stages = pictures.stages, .stages_frame = frame, .write_stages = pictures.write_stages};
    options.analyses = {Analysis::jnd};
    options.maps = request_pictures(worst);
    measure(reference, test, options);
  }
  return fmt::format("The stages of frame {}{} are in {}.", frame,
                     pictures.stages_frame || last == 0 ? "" : ", the worst by PQR,",
                     pictures.stages->string());
}

}  // namespace

void add_gated_analyses(const Rules& rules, std::set<Analysis>& analyses) {
  const auto add = [&analyses](const Metric& metric) {
    const Analysis analysis = info(metric).analysis;
    if (analysis == Analysis::encoder_vectors || analysis == Analysis::ssim) analyses.insert(analysis);
  };
  for (const auto& [metric, limit] : rules.limits) add(metric);
  for (const auto& [metric, tolerance] : rules.tolerances) {
    if (tolerance) add(metric);
  }
}

void validate(const PictureOptions& pictures) {
  if (pictures.float_maps && !pictures.maps) throw Error("--pfm needs --maps");
  if (pictures.video && !pictures.maps) throw Error("--video needs --maps");
  if (pictures.stages_frame && !pictures.stages) throw Error("--stages-frame needs --stages");
}

std::vector<int> telling_frames(const Measurement& measurement, const Verdict& verdict) {
  std::vector<int> frames;
  const auto add = [&frames](std::optional<int> frame) {
    if (frame && std::ranges::count(frames, *frame) == 0) frames.push_back(*frame);
  };
  for (const GuardFailure& failure : verdict.guards) add(failure.frame);
  for (const Check& check : verdict.checks) {
    if (!check.passed) add(check.worst_frame);
  }
  if (verdict.most_worsened && !verdict.passed() && (verdict.guards.empty() || frames.empty()))
    add(verdict.most_worsened->index);
  // A failure by size alone names no frame.
  for (const Metric metric : {Metric::pqr, Metric::psnr_y}) {
    if (frames.empty()) add(worst_frame(measurement, metric));
  }
  return frames;
}

fs::path failure_page_path(const fs::path& out) {
  return out / "failure.html";
}

void remove_failure_pictures(const fs::path& out) {
  std::error_code no_folder;
  for (const fs::directory_entry& entry : fs::directory_iterator(out, no_folder)) {
    const fs::path& path = entry.path();
    const bool is_map = path.filename().string().starts_with(kFailureMapPrefix) && path.extension() == ".png";
    if (is_map || path == failure_page_path(out)) remove_file(path);
  }
}

Assessment measure_and_judge(const Input& reference, const Input& test, MeasureOptions options,
                             const Gate& gate, const PictureOptions& pictures,
                             const std::function<void(Measurement&)>& supplement,
                             std::optional<Measurement> measured) {
  validate(gate.rules, options.model);
  add_gated_analyses(gate.rules, options.analyses);
  if (gate.baseline) options.hashes_reference = true;
  Assessment result{reference.path, test.path,
                    measured ? std::move(*measured) : measure_and_draw(reference, test, options, pictures)};
  if (options.probes) result.measurement.encode_hash = content_hash(options.encoded.value_or(test.path));
  options.probes = false;
  if (supplement) supplement(result.measurement);
  result.input_keys = input_keys(reference, test, options);
  result.verdict = judge(result.measurement, gate);
  if (pictures.stages)
    result.verdict.notes.push_back(finish_stages(reference, test, options, result.measurement, pictures));
  const auto is_worse = [](const Check& check) { return !check.passed && !check.stale; };
  if (result.verdict.guards.empty() && std::ranges::none_of(result.verdict.checks, is_worse)) return result;
  try {
    result.heat_maps = draw_failure(reference, test, std::move(options),
                                    telling_frames(result.measurement, result.verdict), pictures);
  } catch (const Error& error) {
    // The verdict stands without its picture.
    result.verdict.notes.push_back(fmt::format("There is no heat map: {}.", error.what()));
  }
  return result;
}

}  // namespace vdmcheck
