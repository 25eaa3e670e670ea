#include "jnd/cpu_side.h"

#include "jnd/cpu_kernels.h"
#include "vision/cpu_filters.h"

namespace vdmcheck::jnd {
namespace {

void settle(const float* row, double gain, Plane<float>& plane, int y) {
  if (plane.height() == 0) return;
  integrate_row(row, static_cast<float>(gain), plane.width(), plane.row(y));
  reflect_margins(plane.row(y), plane.width(), 1);
}

}  // namespace

CpuSide::CpuSide(const Plan& plan, int side, const DisplayModel& display)
    : plan_(plan),
      side_(side),
      display_(display),
      curve_(plan.may_fit_curve ? fit_curve(display) : std::nullopt) {
  const bool finest_chroma = std::ranges::any_of(
      plan.bands, [](const Band& band) { return band.pathway() == kChroma && band.level == 0; });
  for (int plane = 0; plane < 3; ++plane) {
    for (int level = 0; level < plan.levels[plane == 0 ? kLuma : kChroma]; ++level)
      pyramids_[plane].emplace_back(plane == 0 || level > 0 || finest_chroma ? plan.size(level) : Size{});
  }
  for (const Band& band : plan.bands) {
    const Size size = band.time_filters.empty() ? Size{} : plan.size(band.level);
    states_.emplace_back(Size{size.width, size.height * static_cast<int>(band.time_filters.size())});
    filtered_.emplace_back(size);
  }
}

void CpuSide::push(const Frame& frame, Strips& strips, const Follower& follow) {
  const TimeGains gains = plan_.gains(first_frame_);
  const auto step = [&](Pathway pathway, int level, const Strip& strip) {
    ascend(pathway, level, gains, strip);
    follow(pathway, level, strip);
  };
  strips.run_in_tandem(
      plan_.size(1).height, [&](const Strip& strip) { front_end(frame, gains, strip); },
      [&](const Strip& strip) {
        for (const Pathway pathway : {kLuma, kChroma}) step(pathway, 0, strip);
      });
  for (const Pathway pathway : {kLuma, kChroma}) {
    for (int level = 1; level < plan_.levels[pathway]; ++level)
      strips.run(plan_.size(level + 1).height, [&](const Strip& strip) { step(pathway, level, strip); });
  }
  for (size_t band = 0; band < plan_.bands.size(); ++band)
    strips.run(filtered_[band].height(), [&](const Strip& strip) { filter_in_time(band, strip); });
  first_frame_ = false;
}

const Plane<float>& CpuSide::filtered(size_t band) const {
  return filtered_[band].height() > 0 ? filtered_[band] : plane(0, plan_.bands[band].level);
}

void CpuSide::add_stages(std::vector<StagePlane>& stages) const {
  for (int plane = 0; plane < 3; ++plane)
    add_levels("pyramid", kPlaneNames[plane], kSideNames[side_], pyramids_[plane], stages);
}

// Fills the strip's rows of chroma at level 1, and the rows of level 0 under them.
void CpuSide::front_end(const Frame& frame, const TimeGains& gains, const Strip& strip) {
  const int width = plan_.picture.width;
  const Encoding& encoding = plan_.encodings[side_];
  const bool pools_light = plan_.first_chroma_level == 1;
  Plane<float>& rows = strip.scratch;
  const RgbRows temporary = {rows.row(0), rows.row(1), rows.row(2)};
  const auto window = [&](int index, int slot) { return rows.row(window_rows(index) + slot); };
  const auto produce = [&](int y, int slot) {
    const bool is_own = y >= 2 * strip.begin;  // or else it belongs to the strip above
    if (pools_light) {
      const RgbRows light = {window(0, slot), window(1, slot), window(2, slot)};
      light_row(frame, display_, y, rows.row(3), light, curve_);
      if (is_own) luminance_row(light, encoding, gains.luma(0), width, pyramids_[0][0].row(y));
      return;
    }
    const std::array encoded = {rows.row(3), window(1, slot), window(2, slot)};
    light_row(frame, display_, y, rows.row(3), temporary, curve_);
    encode_row(temporary, encoding, width, encoded,
               {pyramids_[0][0].row(y), pyramids_[1][1].row(y / 2), pyramids_[2][1].row(y / 2)});
    for (int i = 0; is_own && i < 3; ++i)
      settle(encoded[i], i == 0 ? gains.luma(0) : gains.chroma, pyramids_[i][0], y);
  };
  slide_window<3>(strip, plan_.picture.height, 2, produce, [&](int y, const std::array<int, 3>& slots) {
    for (int i = pools_light ? 0 : 1; i < 3; ++i)
      reduce_row(rows_at(rows, window_rows(i), slots), width, rows.row(3), temporary[i]);
    if (pools_light) {
      encode_row(temporary, encoding, plan_.size(1).width, temporary,
                 {pyramids_[0][1].row(y), pyramids_[1][1].row(y), pyramids_[2][1].row(y)});
    }
    for (int i = 1; i < 3; ++i) settle(temporary[i], gains.chroma, pyramids_[i][1], y);
  });
}

// Fills the strip's rows of the level above `level`.
void CpuSide::ascend(Pathway pathway, int level, const TimeGains& gains, const Strip& strip) {
  if (pathway == kChroma && level == 0) return;  // the front end does this
  for (int plane = pathway; plane <= 2 * pathway && level + 1 < plan_.levels[pathway]; ++plane) {
    Levels& levels = pyramids_[plane];
    const double gain = pathway == kLuma ? gains.luma(level + 1) : 1;
    reduce(strip, levels[level], Binomial::three, static_cast<float>(gain), levels[level + 1]);
  }
}

void CpuSide::filter_in_time(size_t band, const Strip& strip) {
  const std::vector<TimeFilter>& filters = plan_.bands[band].time_filters;
  const auto count = static_cast<int>(filters.size());
  const int width = filtered_[band].width();
  for (int y = strip.begin; y < strip.end; ++y) {
    const float* input = plane(0, plan_.bands[band].level).row(y);
    float* out = filtered_[band].row(y);
    for (int i = 0; i < count; ++i, input = out) {
      float* state = states_[band].row(y * count + i);
      if (first_frame_) std::copy_n(input, width, state);
      time_filter_row(input, filters[i], width, state, out);
    }
    reflect_margins(out, width, 1);
  }
}

}  // namespace vdmcheck::jnd
