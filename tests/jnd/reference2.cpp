#include <cmath>

#include "jnd/plain_pipeline.h"
#include "jnd/reference.h"
#include "jnd2/bands.h"

namespace vdmcheck::reference {
namespace {

// A quarter of the second difference across (dx, dy), smoothed along the line.
Image line_contrast(const Image& luma, int dx, int dy) {
  return Image(luma.size(), [&](int x, int y) {
    const auto across = [&](int along) {
      const int cx = x + along * dy;
      const int cy = y + along * dx;
      return (luma(cx - dx, cy - dy) + luma(cx + dx, cy + dy) - 2 * luma(cx, cy)) / 4;
    };
    return jnd2::kElongation * (across(-1) + across(1)) + (1 - 2 * jnd2::kElongation) * across(0);
  });
}

class PlainJnd2 final : public PlainPipeline {
 public:
  PlainJnd2(const Viewing& viewing, const jnd2::Parameters& parameters)
      : PlainPipeline(jnd2::make_plan(viewing, parameters), viewing) {}

 private:
  Pair contrasts_of(size_t band, int side) const {
    return contrasts(band, side, [&]() -> Pair {
      const Image& source = filtered(side, band);
      if (plan().bands[band].kind == jnd::BandKind::luma_temporal) return {source, Image(source.size())};
      return {line_contrast(source, 0, 1), line_contrast(source, 1, 0)};
    });
  }

  Image energy(const jnd::Band& band, const Image& first, const Image& second) const {
    Image pooled =
        filter(each([](double a, double b) { return a * a + b * b; }, first, second), jnd2::kPoolingTaps, 4);
    if (!jnd2::is_of_light(band)) return pooled;
    return each(
        [&](double sum, double nits) {
          return sum / std::pow(nits + band.dark + band.root_dark * std::sqrt(nits), 2);
        },
        pooled, luma(0, band.level + 2));
  }

  // The root of what one contrast adds to the error's energy.
  static Image error(const jnd::Band& band, const Image& reference, const Image& test) {
    return each(
        [&](double r, double t) {
          const double added = std::max(std::abs(t) - std::abs(r), 0.0);
          return std::sqrt((t - r) * (t - r) + (band.added_weight - 1) * added * added);
        },
        reference, test);
  }

  double respond(const jnd::Band& band, double reference, double test, double of_error, double mask) const {
    const jnd::Transducer& t = band.transducer;
    const double both = reference + test + jnd2::kLeastEnergy;
    const double loss = (plan().loss_weight - 1) * std::pow(std::min(test - reference, 0.0), 2) / (2 * both);
    const double masking = plan().reference_share * reference + test;
    const double inhibition =
        1 + t.self * t.self * masking + (band.maskers.empty() ? 0 : band.maskers[0].gain * mask);
    return (of_error + loss) * std::pow(both, t.exponent - 1) / std::pow(inhibition, t.exponent - t.slope) /
           (1 + t.pool * std::sqrt(reference));
  }

  std::vector<Image> compare() override {
    std::vector<Image> of_reference;
    std::vector<Image> responses;
    for (size_t index = 0; index < plan().bands.size(); ++index) {
      const jnd::Band& band = plan().bands[index];
      const Pair reference = contrasts_of(index, 0);
      const Pair test = contrasts_of(index, 1);
      const std::array energies = {
          energy(band, reference[0], reference[1]), energy(band, test[0], test[1]),
          energy(band, error(band, reference[0], test[0]), error(band, reference[1], test[1]))};
      of_reference.push_back(energies[0]);
      const Image mask = band.maskers.empty() ? Image(energies[0].size())
                                              : filter(of_reference[band.maskers[0].band], kBinomial3, 2);
      responses.push_back(each([&](auto... values) { return respond(band, values...); }, energies[0],
                               energies[1], energies[2], mask));
      std::array planes = {energies[0].plane(), energies[1].plane(), energies[2].plane()};
      jnd2::add_band_stages(band, planes, mask.plane(), responses.back().plane(), stages());
    }
    return responses;
  }
};

}  // namespace

std::unique_ptr<VisionModel> make_jnd2_model(const Viewing& viewing, const jnd2::Parameters& parameters) {
  return std::make_unique<PlainJnd2>(viewing, parameters);
}

}  // namespace vdmcheck::reference
