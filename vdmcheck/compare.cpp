#include <memory>

#include "base/error.h"
#include "options.h"
#include "report/formats.h"
#include "report/json.h"
#include "report/terminal.h"

namespace vdmcheck {
namespace {

struct CompareRequest {
  std::filesystem::path reference;
  std::filesystem::path test;
  Settings settings;
  MeasureOptions measure;
  Gate gate;
  PictureOptions pictures;
  Output output;
};

auto set_bound(Gate& gate, std::optional<double> Limit::*bound) {
  return [&gate, bound](const std::string& text) {
    const Assignment assignment = parse_assignment(text);
    Limit& limit = gate.limits[metric_named(assignment.name)];
    if (limit.*bound) throw Error("{} is given twice", assignment.name);
    limit.*bound = parse_number(assignment.value);
    validate(limit);
  };
}

Assessment assess_request(const CompareRequest& request, html::KeptMoment& kept) {
  Progress progress("measuring");
  MeasureOptions options = request.measure;
  request.settings.apply_to(options);
  options.progress = [&progress](int frames) { progress.show_frames(frames); };
  PictureOptions pictures = request.pictures;
  const bool is_piped = !can_be_read_again(request.reference) || !can_be_read_again(request.test);
  if (request.output.html && is_piped) {
    pictures.watch = [&](const FramePictures& frame) {
      kept.watch(frame, page_options(options, request.pictures));
    };
  }
  const PairInputs& inputs = request.settings.inputs;
  return assess(inputs.reference(request.reference), inputs.test(request.test), options, request.gate,
                pictures);
}

ExitStatus compare(const CompareRequest& request) {
  const Output& output = request.output;
  validate(request.pictures);
  output.protect({request.reference, request.test, request.settings.display_file});
  if (!request.gate.limits.empty()) remove_failure_pictures(request.pictures.out);
  html::KeptMoment kept;
  const Assessment assessment = assess_request(request, kept);
  const bool passed = assessment.verdict.passed();
  if (output.json != "-" || !passed) output.print(comparison_text(assessment, output.palette()));
  if (output.json) output.write_json(comparison_json(assessment));
  if (output.ctest) output.print(ctest_measurements(assessment));
  if (passed) output.print_folders(request.pictures);
  const auto page = [&](const auto& options) { return html::comparison_page(assessment, kept, options); };
  output.write_page(page, page_options(request.measure, request.pictures));
  if (!passed)
    output.leave_failure_page(request.pictures.out, page, page_options(request.measure, request.pictures));
  return passed ? ExitStatus::passed : ExitStatus::failed;
}

}  // namespace

Command compare_command() {
  const auto request = std::make_shared<CompareRequest>();
  Command command{
      .name = "compare",
      .summary = "Measure one pair of pictures or clips",
      .options = {{"REFERENCE", "", "The original", store_in(request->reference)},
                  {"TEST", "", "The picture or clip to judge", store_in(request->test)},
                  {"--max", "METRIC=VALUE", "Fail if the metric is higher",
                   set_bound(request->gate, &Limit::max), Option::Count::many},
                  {"--min", "METRIC=VALUE", "Fail if the metric is lower",
                   set_bound(request->gate, &Limit::min), Option::Count::many}},
      .examples = {"vdmcheck compare source.y4m encoded.mp4 --html report.html",
                   "vdmcheck compare poster.png poster.jpg --max pqr=4 --min psnr_y=34",
                   "vdmcheck compare a.yuv b.yuv --size 1920x1080 --pix-fmt yuv420p --fps 25 --json -"},
      .run = [request] { return compare(*request); }};
  command.add(output_options(request->output, request->pictures));
  command.add({ctest_option(request->output)});
  command.add(stage_options(request->pictures));
  command.add(settings_options(request->settings));
  command.add(backend_options(request->measure));
  return command;
}

}  // namespace vdmcheck
