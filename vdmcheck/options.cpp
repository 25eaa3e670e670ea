#include "options.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <map>
#include <memory>

#include "base/error.h"
#include "base/files.h"
#include "base/text.h"
#include "report/formats.h"
#include "report/heat_map.h"
#include "report/map_video.h"
#include "report/stages.h"
#include "report/verdict_text.h"
#include "suite/input_settings.h"

namespace vdmcheck {
namespace {

constexpr int kMostThreads = 1024;

int parse_threads(std::string_view text) {
  return parse_whole(text, 1, kMostThreads);
}

int parse_frame(std::string_view text) {
  return parse_whole(text, 0, std::numeric_limits<int>::max());
}

template <class T, class Parser>
auto parse_into(T& target, Parser parse) {
  return [&target, parse](const std::string& value) { target = parse(value); };
}

struct Document {
  std::string_view option;
  std::optional<std::filesystem::path> Output::*path;
  std::string (*text)(const History&);  // null for the page
};

constexpr std::array<Document, 5> kDocuments = {{
    {"--json", &Output::json, history_json},
    {"--junit", &Output::junit, [](const History& history) { return junit_xml(history.latest()); }},
    {"--csv", &Output::csv, history_csv},
    {"--markdown", &Output::markdown, history_markdown},
    {"--html", &Output::html, nullptr},
}};

// One path for all that lead to the same place.
std::filesystem::path resolved_path(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path);
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(absolute, error);
  return error ? absolute.lexically_normal() : resolved;
}

bool stdout_is_taken(const Output& output) {
  return std::ranges::any_of(kDocuments,
                             [&](const Document& document) { return output.*document.path == "-"; });
}

std::string make_page(const Output::PageMaker& make, html::PageOptions options) {
  const Progress progress("");
  options.progress = [&progress](std::string_view name) { progress.show("drawing " + printable_line(name)); };
  return make(options);
}

std::string path_line(std::string_view label, const std::filesystem::path& path, Palette palette) {
  return fmt::format("{}: {}\n", label, shown_path(path, palette));
}

MapSink open_map_video(const std::filesystem::path& path) {
  const auto video = std::make_shared<MapVideo>(path);
  return {[video](const FramePictures& frame) { video->add(frame); }, [video] { video->finish(); }};
}

}  // namespace

void write_document(const std::filesystem::path& path, std::string_view document) {
  if (path == "-") {
    write_stdout(document);
  } else {
    write_output(path, document);
  }
}

Palette Output::palette() const {
  return palette_for(stdout_is_taken(*this) ? STDERR_FILENO : STDOUT_FILENO);
}

void Output::print(std::string_view text) const {
  if (stdout_is_taken(*this)) {
    std::fwrite(text.data(), 1, text.size(), stderr);
  } else {
    write_stdout(text);
  }
}

void Output::write_json(std::string_view document) const {
  if (json) write_document(*json, document);
}

void Output::write_reports(const History& history) const {
  for (const Document& document : kDocuments) {
    const auto& path = this->*document.path;
    if (path && document.text != nullptr) write_document(*path, document.text(history));
  }
  if (ctest) print(ctest_measurements(history.latest()));
}

void Output::write_page(const PageMaker& make, const html::PageOptions& options) const {
  if (!html) return;
  write_document(*html, make_page(make, options));
  if (html != "-") print(path_line("report", *html, palette()));
}

void Output::leave_failure_page(const std::filesystem::path& folder, const PageMaker& make,
                                const html::PageOptions& options) const {
  if (!ctest || html) return;
  const std::filesystem::path path = std::filesystem::absolute(failure_page_path(folder));
  try {
    write_output(path, make_page(make, options));
    print(path_line("report", path, palette()));
  } catch (const Error& error) {
    // The verdict stands without its page.
    print_diagnostic(fmt::format("warning: {}", error.what()));
  }
}

void Output::print_folders(const PictureOptions& pictures) const {
  if (pictures.stages) print(path_line("stages", *pictures.stages, palette()));
  if (pictures.maps) print(path_line("maps", *pictures.maps, palette()));
}

void Output::protect(std::initializer_list<std::filesystem::path> inputs) const {
  std::map<std::filesystem::path, std::string_view> taken;
  for (const Document& document : kDocuments) {
    const auto& path = this->*document.path;
    if (!path) continue;
    for (const std::filesystem::path& input : inputs) {
      if (same_file(*path, input))
        throw Error("{} would overwrite the input {}", document.option, input.string());
    }
    const auto [other, is_new] = taken.emplace(resolved_path(*path), document.option);
    if (!is_new)
      throw Error("{} and {} would both write to {}", other->second, document.option, path->string());
  }
}

ExitStatus exit_status(Status status) {
  if (status == Status::pass) return ExitStatus::passed;
  return status == Status::fail ? ExitStatus::failed : ExitStatus::error;
}

html::PageOptions page_options(const MeasureOptions& measure, const PictureOptions& pictures) {
  return {.backend = measure.backend,
          .threads = measure.threads,
          .stages = pictures.stages.has_value(),
          .stages_frame = pictures.stages_frame};
}

Option json_option(Output& output) {
  return {"--json", "FILE", "Write the results as JSON; '-' is standard output", store_in(output.json)};
}

Option html_option(Output& output) {
  return {"--html", "FILE", "Write a self-contained page, with charts and pictures", store_in(output.html)};
}

Option ctest_option(Output& output) {
  return {"--ctest", "", "Print measurements for CTest and CDash, and leave a page in --out after a failure",
          [&output](const std::string&) { output.ctest = true; }};
}

std::vector<Option> report_options(Output& output) {
  return {
      {"--junit", "FILE", "Write JUnit XML, with a test for each case", store_in(output.junit)},
      {"--csv", "FILE", "Write a row of metrics for each case", store_in(output.csv)},
      {"--markdown", "FILE", "Write a summary for a pull request", store_in(output.markdown)},
  };
}

std::vector<Option> output_options(Output& output, PictureOptions& pictures) {
  pictures.write_heat_map = write_heat_map;
  pictures.write_float_maps = write_float_maps;
  pictures.open_video = open_map_video;
  return {
      json_option(output),
      html_option(output),
      {"--out", "DIR", "Folder for encodes and a failure's heat maps; default vdmcheck-out",
       store_in(pictures.out)},
      {"--maps", "DIR", "Write the JND heat map of every frame", store_in(pictures.maps)},
      {"--pfm", "", "With --maps, write the JND maps as PFM floats too",
       [&pictures](const std::string&) { pictures.float_maps = true; }},
      {"--video", "", "With --maps, write the heat maps as the video jnd.mp4 too",
       [&pictures](const std::string&) { pictures.video = true; }},
  };
}

std::vector<Option> stage_options(PictureOptions& pictures) {
  pictures.write_stages = write_stages;
  return {
      {"--stages", "DIR", "Draw each stage of the vision model, for one frame", store_in(pictures.stages)},
      {"--stages-frame", "N", "The frame that --stages draws, from 0; default the worst by PQR",
       parse_into(pictures.stages_frame, parse_frame)},
  };
}

std::vector<Option> backend_options(MeasureOptions& measure) {
  return {
      {.name = "--backend",
       .value_name = "auto|gl|cpu",
       .help = "auto takes a hardware GPU, else cpu",
       .set = parse_into(measure.backend, backend_named),
       .environment = "VDMCHECK_BACKEND"},
      {"--threads", "N", "Threads to measure with; default all the cores allowed",
       parse_into(measure.threads, parse_threads)},
  };
}

Option displays_option(Settings& settings) {
  return {"--displays", "FILE", "A TOML file that declares more displays",
          [&settings](const std::string& path) {
            settings.display_file = path;
            settings.displays = read_display_file(path);
          }};
}

std::vector<Option> settings_options(Settings& settings) {
  motion::Settings& search = settings.search;

  DisplayFigures& figures = settings.figures;
  std::vector<Option> options = {
      {"--model", "jnd|vdm", "The colour video model (default), or the achromatic still-image model",
       parse_into(settings.model, model_named)},
      {"--metrics", "jnd,psnr,motion",
       "The analyses to run; default all that apply. encoder_vectors runs only if named",
       parse_into(settings.analyses, analyses_named)},
      {"--block", "8|16", "Pixels a side of the motion search's blocks; default 8",
       [&search](const std::string& text) { search.block = motion::checked_block(parse_number(text)); }},
      {"--range", "N", "Pixels that the motion search reaches each way, up to 32; default 7",
       [&search](const std::string& text) { search.range = motion::checked_range(parse_number(text)); }},
      displays_option(settings),  // options are set in this order, and the next needs it
      {"--display", "NAME", "A display that 'vdmcheck info' lists; default rec500",
       [&settings](const std::string& name) { settings.choose_display(name); }},
      {"--ppd", "N", "Pixels a degree of visual angle", parse_into(figures.pixels_per_degree, parse_number)},
      {"--diagonal-inches", "N", "The screen's diagonal", parse_into(figures.diagonal_inches, parse_number)},
      {"--resolution", "WxH", "The screen's pixels", parse_into(figures.resolution, parse_size)},
      {"--distance-metres", "N", "From the eye to the screen",
       parse_into(figures.distance_metres, parse_number)},
      {"--peak-nits", "N", "Luminance of white, in cd/m2", parse_into(figures.peak_nits, parse_number)},
      {"--black-nits", "N", "Luminance of black, in cd/m2", parse_into(figures.black_nits, parse_number)},
  };
  for (const InputSetting& setting : input_settings()) {
    options.push_back({setting.option, setting.value_name, setting.help,
                       [&](const std::string& text) { setting.set(settings, text); }});
  }
  return options;
}

double parse_number(std::string_view text) {
  if (const std::optional<double> number = to_number(text)) return *number;
  throw Error("'{}' is not a number", text);
}

Assignment parse_assignment(std::string_view text) {
  const size_t sign = text.find('=');
  if (sign == std::string_view::npos) throw Error("'{}' is not of the form NAME=VALUE", text);
  return {std::string(text.substr(0, sign)), std::string(text.substr(sign + 1))};
}

}  // namespace vdmcheck
