#include "api/translate.h"

#include <initializer_list>

#include "base/error.h"
#include "measure/meter.h"

namespace vdmcheck::api {
namespace {

// `meanings` are in the order of the enum.
template <class T, class Enum>
T meaning_of(std::string_view what, Enum value, std::initializer_list<T> meanings) {
  const auto index = static_cast<size_t>(value);
  if (index >= meanings.size()) throw Error("{} is not a {}", static_cast<int>(value), what);
  return meanings.begin()[index];
}

PixelFormat format_of(const core::FrameView& view) {
  using enum ColourFamily;
  const int depth = view.bit_depth;
  if (depth < 8 || depth > 16) throw Error("the bit depth must be from 8 to 16, not {}", depth);
  return meaning_of<PixelFormat>("layout", view.layout,
                                 {{grey, depth},
                                  {ycbcr, depth, 1, 1},
                                  {ycbcr, depth, 1, 0},
                                  {ycbcr, depth},
                                  {rgb, depth},
                                  {rgb, depth}});
}

ColourTags tags_of(const core::Colour& colour) {
  using std::nullopt;
  using std::optional;
  return {meaning_of<optional<Matrix>>("matrix", colour.matrix,
                                       {nullopt, Matrix::bt601, Matrix::bt709, Matrix::bt2020}),
          meaning_of<optional<Range>>("range", colour.range, {nullopt, Range::limited, Range::full}),
          meaning_of<optional<Primaries>>("set of primaries", colour.primaries,
                                          {nullopt, Primaries::bt709, Primaries::bt601_525,
                                           Primaries::bt601_625, Primaries::bt2020, Primaries::display_p3}),
          meaning_of<optional<Curve>>("transfer", colour.transfer,
                                      {nullopt, Curve{Transfer::srgb}, Curve{Transfer::bt1886},
                                       Curve{Transfer::gamma, 1}, Curve{Transfer::pq}, Curve{Transfer::hlg}}),
          meaning_of<optional<ChromaSiting>>(
              "chroma siting", colour.siting,
              {nullopt, ChromaSiting::left, ChromaSiting::centre, ChromaSiting::top_left})};
}

Display display_of(const core::Options& options) {
  Display display = options.display.empty() ? named_displays().front() : find_display(options.display);
  display.pixels_per_degree = options.pixels_per_degree.value_or(display.pixels_per_degree);
  display.peak_nits = options.peak_nits.value_or(display.peak_nits);
  display.black_nits = options.black_nits.value_or(display.black_nits);
  return display;
}

}  // namespace

Description translate(const core::FrameView& view) {
  const Size size{view.width, view.height};
  check_size(size);
  return {.size = size, .format = format_of(view), .declared_colour = tags_of(view.colour)};
}

MeasureOptions translate(const core::Options& options) {
  MeasureOptions result{
      .backend = meaning_of("backend", options.backend,
                            {BackendChoice::cpu, BackendChoice::gl, BackendChoice::automatic}),
      .threads = options.threads,
      .model = meaning_of("model", options.model, {Model::jnd, Model::vdm, Model::jnd2, Model::jnd3}),
      .display = display_of(options)};
  result.display_is_default = options.display.empty() && result.display == named_displays().front();
  validate(result);
  if (options.frames_per_second) check_rate(*options.frames_per_second);
  return result;
}

}  // namespace vdmcheck::api
