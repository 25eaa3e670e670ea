#include <memory>

#include "base/error.h"
#include "base/files.h"
#include "measure/clip_motion.h"
#include "options.h"
#include "pictures/motion_maps.h"
#include "report/ci/formats.h"
#include "report/json/documents.h"
#include "report/text/terminal.h"

namespace vdmcheck {
namespace {

struct MotionRequest {
  std::filesystem::path clip;
  Settings settings;
  MeasureOptions measure;
  Output output;
  std::optional<std::filesystem::path> maps;
  bool vectors_in_json = false;
  Vectors encoder_vectors = Vectors::ignored;
};

ClipMotion measure_motion_request(const MotionRequest& request, html::MotionPage& page) {
  Progress progress("matching");
  ClipMotionOptions options{.backend = request.measure.backend,
                            .gpu = request.measure.gpu,
                            .threads = request.measure.threads,
                            .search = request.settings.search,
                            .keep_fields = request.vectors_in_json || request.output.csv,
                            .progress = [&progress](int frames) { progress.show_frames(frames); }};
  if (request.maps) make_folder(*request.maps);
  options.pictures = [&](const MotionPictures& frame) {
    if (request.maps) write_motion_maps(*request.maps, frame);
    if (request.output.html) page.watch(frame);
  };
  return measure_clip_motion({request.clip, request.settings.inputs.both, request.encoder_vectors}, options);
}

ExitStatus report_motion(const MotionRequest& request) {
  const Output& output = request.output;
  output.protect({request.clip});
  if (request.vectors_in_json && !output.json) throw Error("--vectors needs --json");
  html::MotionPage page;
  const ClipMotion clip = measure_motion_request(request, page);
  if (output.json != "-" && output.csv != "-") output.print(motion_text(clip, output.palette()));
  if (output.csv) write_document(*output.csv, motion_csv(clip));
  if (output.json) output.write_json(motion_json(clip, request.vectors_in_json));
  output.print_folders({.maps = request.maps});
  output.write_page([&](const auto& options) { return page.text(clip, options); }, {});
  return ExitStatus::passed;
}

}  // namespace

Command motion_command() {
  const auto request = std::make_shared<MotionRequest>();
  Command command{
      .name = "motion",
      .summary = "Find the motion vectors and residuals of one clip",
      .groups = {{kArgumentsTitle,
                  {{"CLIP", Value::file(), "The clip; '-' is standard input", store_in(request->clip)}}}},
      .examples = {{"See the vectors drawn on each frame",
                    "vdmcheck motion harbour.y4m --html motion.html --maps pictures"},
                   {"Search raw video further, and keep every vector",
                    "vdmcheck motion a.yuv --size 352x288 --block 16 --range 16 --csv vectors.csv"},
                   {"Score the vectors that an encoder chose",
                    "vdmcheck motion harbour.264 --encoder-vectors --json -"}},
      .run = [request] { return report_motion(*request); }};
  command.add(document_options(request->output));
  command.add(
      {kResultsTitle,
       {{"--vectors", {}, "Put every block's vector in the JSON", switch_on(request->vectors_in_json)},
        {"--csv", Value::file(), "Write every block's vector and SADs; '-' is standard output",
         store_in(request->output.csv)},
        {"--maps", Value::folder(), "Draw each frame's prediction, differences and vectors",
         store_in(request->maps)},
        {"--encoder-vectors",
         {},
         "Score and draw the vectors in MPEG-2, MPEG-4 or H.264",
         [request](const std::string&) { request->encoder_vectors = Vectors::exported; }}}});
  command.add(search_options(request->settings));
  command.add(raw_input_options(request->settings));
  command.add(backend_options(request->measure));
  return command;
}

}  // namespace vdmcheck
