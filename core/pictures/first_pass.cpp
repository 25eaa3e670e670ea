#include "pictures/first_pass.h"

#include "base/error.h"
#include "base/files.h"
#include "pictures/heat_map.h"
#include "pictures/map_video.h"
#include "pictures/stages.h"

namespace vdmcheck {
namespace {

void prepare_pictures(const PairSpec& pair, const PictureOptions& pictures) {
  if (!pictures.maps && !pictures.stages) return;
  if (!pair.options.analyses.contains(Analysis::jnd))
    throw Error("{} needs 'jnd' among the metrics", pictures.maps ? "--maps" : "--stages");
  if (pictures.stages && !pictures.stages_frame && pair.has_pipe())
    throw Error("--stages needs --stages-frame here, as a pipe cannot be read again for its worst frame");
  if (pictures.maps) make_folder(*pictures.maps);
  if (pictures.stages) make_folder(*pictures.stages);
}

}  // namespace

void validate(const PictureOptions& pictures) {
  if (pictures.float_maps && !pictures.maps) throw Error("--pfm needs --maps");
  if (pictures.video && !pictures.maps) throw Error("--video needs --maps");
  if (pictures.stages_frame && !pictures.stages) throw Error("--stages-frame needs --stages");
}

std::filesystem::path frame_map_path(const std::filesystem::path& maps, int frame) {
  return maps / fmt::format("jnd-{:06}.png", frame);
}

Measurement measure_and_draw(const PairSpec& pair, const PictureOptions& pictures) {
  prepare_pictures(pair, pictures);
  std::optional<MapVideo> video;
  if (pictures.video) video.emplace(pictures.maps.value() / "jnd.mp4");
  const auto wanted = [&](int frame) {
    return pictures.maps || pictures.watch || frame == pictures.stages_frame;
  };
  const auto draw = [&](const FramePictures& frame) {
    if (pictures.watch) pictures.watch(frame);
    if (video) video->add(frame);
    if (pictures.maps) write_heat_map(frame_map_path(*pictures.maps, frame.index), frame);
    if (pictures.float_maps) write_float_maps(pictures.maps.value(), frame);
    if (frame.index == pictures.stages_frame) write_stages(pictures.stages.value(), frame);
  };
  MeasureOptions options = pair.options;
  if (pictures.need_own_pass() && options.analyses.contains(Analysis::jnd)) options.maps = {wanted, draw};
  Measurement measurement = measure(pair.reference, pair.test, options);
  if (video) video->finish();
  const auto last = std::ssize(measurement.frames) - 1;
  if (pictures.stages_frame > last)
    throw Error("--stages-frame is {}, but the last frame of {} is {}", pictures.stages_frame.value(),
                pair.test.path.string(), last);
  return measurement;
}

}  // namespace vdmcheck
