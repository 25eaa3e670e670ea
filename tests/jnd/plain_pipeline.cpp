#include "jnd/plain_pipeline.h"

#include <cmath>

namespace vdmcheck::reference {
namespace {

void integrate(Image& state, const Image& input, double gain) {
  state = gain == 1 ? input
                    : each([gain](double old, double now) { return old + gain * (now - old); }, state, input);
}

// (1, 2, 1; 2, -12, 2; 1, 2, 1) / 4
Image laplacian(const Image& chroma) {
  return each([](double mean, double centre) { return 4 * (mean - centre); }, filter(chroma, kBinomial3),
              chroma);
}

}  // namespace

Image ratio(const Image& a, const Image& b, double dark) {
  return each([dark](double first, double second) { return (first - second) / (first + second + 2 * dark); },
              a, b);
}

void PlainPipeline::push(const Frame& reference, const Frame& test) {
  start_frame();
  pyramid(0, front_end(reference, viewing_.reference));
  pyramid(1, front_end(test, viewing_.test));
  for (int side = 0; side < kSides; ++side) filter_in_time(side);
  const std::vector<Image> differences = compare();
  finish_frame(sum_levels(jnd::kLuma, differences), sum_levels(jnd::kChroma, differences),
               plan_.map().pixel_step, viewing_.display.pixels_per_degree, plan_.summary);
  first_frame_ = false;
}

std::array<Image, 3> PlainPipeline::front_end(const Frame& frame, const Signal& signal) const {
  const auto [x, y, z] = light(frame, signal, viewing_.display);
  const auto compress = [this](double nits) { return std::pow(nits, plan_.encodings[0].compression); };
  const auto chroma = [&](double x_share, double y_share) {
    return [=, this](double cx, double cy, double cz) {
      const double lightness = 100 * std::sqrt(cy / (cy + plan_.encodings[0].chroma_dark_nits));
      const double white = (x_share * 0.3127 + y_share * 0.3290) / (0.3127 + 15 * 0.3290 + 3 * 0.3583);
      return 13 * lightness * ((x_share * cx + y_share * cy) / (cx + 15 * cy + 3 * cz) - white);
    };
  };
  const auto of_pooled = [&, xyz = std::array{&x, &y, &z}](const auto& function) {
    const auto pooled = [&](int i) {
      return plan_.first_chroma_level == 0 ? *xyz[i] : filter(*xyz[i], kBinomial3, 2);
    };
    return each(function, pooled(0), pooled(1), pooled(2));
  };
  return {each(compress, y), of_pooled(chroma(4, 0)), of_pooled(chroma(0, 9))};
}

void PlainPipeline::pyramid(int side, const std::array<Image, 3>& planes) {
  const jnd::TimeGains gains = plan_.gains(first_frame_);
  for (int plane = 0; plane < 3; ++plane) {
    const jnd::Pathway pathway = plane == 0 ? jnd::kLuma : jnd::kChroma;
    const int first = plan_.first_level(pathway);
    std::vector<Image>& levels = pyramids_[side][plane];
    levels.resize(plan_.levels[pathway]);
    integrate(levels[first], planes[plane], plane == 0 ? gains.luma(0) : gains.chroma);
    for (int level = first; level < std::ssize(levels); ++level) {
      if (level > first)
        integrate(levels[level], filter(levels[level - 1], kBinomial3, 2),
                  plane == 0 ? gains.luma(level) : 1);
      keep("pyramid", jnd::kPlaneNames[plane], level, kSideNames[side], levels[level]);
    }
  }
}

void PlainPipeline::filter_in_time(int side) {
  filtered_[side].clear();
  size_t next = 0;
  for (const jnd::Band& band : plan_.bands) {
    Image value = band.pathway() == jnd::kLuma ? luma(side, band.level) : Image();
    for (const jnd::TimeFilter& filter : band.time_filters) {
      if (first_frame_) states_[side].push_back(value);
      Image& state = states_[side][next++];
      Image reading = state;
      integrate(state, value, filter.gain);
      integrate(reading, state, filter.share);
      value = filter.is_high_pass ? each(std::minus(), value, reading) : reading;
    }
    filtered_[side].push_back(value);
  }
}

PlainPipeline::Pair PlainPipeline::contrasts(size_t index, int side,
                                             const std::function<Pair()>& of_luma) const {
  const jnd::Band& band = plan_.bands[index];
  const auto plane = [&](int of_side, int which) { return pyramids_[of_side][which][band.level]; };
  Pair pair;
  if (band.kind == jnd::BandKind::luma_mean) {
    pair = {ratio(filtered(side, index), filtered(0, index), band.dark), Image(plan_.size(band.level))};
  } else if (band.kind == jnd::BandKind::chroma_spatial) {
    pair = {laplacian(plane(side, 1)), laplacian(plane(side, 2))};
  } else if (band.kind == jnd::BandKind::chroma_mean) {
    pair = {each(std::minus(), plane(side, 1), plane(0, 1)), each(std::minus(), plane(side, 2), plane(0, 2))};
  } else {
    pair = of_luma();
  }
  for (int i = 0; i < 2; ++i) pair[i] = each([&](double c) { return band.weights[i] * c; }, pair[i]);
  return pair;
}

// The pathway's map, in JNDs.
Image PlainPipeline::sum_levels(jnd::Pathway pathway, const std::vector<Image>& differences) {
  Image energy(plan_.pooled_size(plan_.levels[pathway]));
  for (int level = plan_.levels[pathway] - 1; level >= 0; --level) {
    energy = expand(energy, plan_.pooled_size(level));
    for (size_t index = 0; index < plan_.bands.size(); ++index) {
      const jnd::Band& band = plan_.bands[index];
      if (band.pathway() != pathway || band.level != level) continue;
      energy =
          each([&](double sum, double more) { return sum + band.share * more; }, energy, differences[index]);
    }
    keep("difference", jnd::kPathwayNames[pathway], level, "", energy);
  }
  return each([](double squared) { return std::sqrt(squared); }, energy);
}

}  // namespace vdmcheck::reference
