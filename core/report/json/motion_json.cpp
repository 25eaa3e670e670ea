#include <nlohmann/json.hpp>

#include "measure/clip_motion.h"
#include "report/json/documents.h"
#include "results/json_parts.h"

namespace vdmcheck {
namespace {

// Of one frame, or of the clip.
template <class Figures>
Json residuals_object(const Figures& figures, const ClipMotion& clip) {
  Json object;
  object["sad_before"] = figures.before.sad;
  object["sad_after"] = figures.after.sad;
  object["psnr_before"] = figures.before.psnr;
  object["psnr_after"] = figures.after.psnr;
  object["mse_before"] = figures.before.mse;
  object["mse_after"] = figures.after.mse;
  if (const auto& score = figures.encoder) {
    object["encoder"] = {{"frames", score->frames},
                         {"sad", score->encoder_sad},
                         {"search_sad", score->search_sad},
                         {"ratio", score->ratio(clip.size, clip.format)}};
  }
  return object;
}

std::string frame_motion_line(const FrameMotion& frame, const ClipMotion& clip, bool with_vectors) {
  Json object = {{"frame", frame.index}};
  object.update(residuals_object(frame, clip));
  if (with_vectors) {
    Json& vectors = object["vectors"] = Json::array();
    for (const motion::Match& match : frame.field.value().matches) {
      vectors.push_back({match.vector.dx, match.vector.dy});
    }
  }
  return object.dump();
}

}  // namespace

std::string motion_json(const ClipMotion& clip, bool with_vectors) {
  const Size blocks = divide_up(clip.size, clip.search.block);
  Json document;
  document["schema"] = kJsonSchema;
  document["backend"] = to_string(clip.backend);
  document["device"] = clip.device;
  document["clip"] = {{"path", clip.name},
                      {"width", clip.size.width},
                      {"height", clip.size.height},
                      {"pix_fmt", to_string(clip.format)}};
  document["search"] = {{"block", clip.search.block},
                        {"range", clip.search.range},
                        {"columns", blocks.width},
                        {"rows", blocks.height}};
  document["total"] = residuals_object(clip, clip);
  document["notes"] = clip.notes;
  document["frames"] = Json::array();

  // A line a frame: indented like the rest, each vector would take four.
  std::string text = serialise(document);
  text.resize(text.rfind(']'));
  for (const FrameMotion& frame : clip.frames) {
    text += &frame == clip.frames.data() ? "\n    " : ",\n    ";
    text += frame_motion_line(frame, clip, with_vectors);
  }
  text += "\n  ]\n}\n";
  return text;
}

}  // namespace vdmcheck
