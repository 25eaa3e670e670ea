#include "jnd/reference.h"

#include <cmath>

#include "jnd/bands.h"
#include "jnd/plain_pipeline.h"

namespace vdmcheck::reference {
namespace {

using jnd::Band;

// Surround less centre across (dx, dy), over the mean of surround plus centre in both directions.
Image spatial_contrast(const Image& luma, int dx, int dy, double dark) {
  return Image(luma.size(), [&](int x, int y) {
    const double centre = 2 * luma(x, y);
    const double all_round = luma(x - 1, y) + luma(x + 1, y) + luma(x, y - 1) + luma(x, y + 1);
    return (luma(x - dx, y - dy) + luma(x + dx, y + dy) - centre) / (all_round / 2 + centre + 4 * dark);
  });
}

double transduce(double contrast, double mask, const jnd::Transducer& t) {
  const double inhibition = 1 + std::pow(t.self * contrast, 2) + mask * mask;
  return std::copysign(std::pow(std::abs(contrast), t.exponent), contrast) /
         std::pow(inhibition, (t.exponent - t.slope) / 2);
}

class PlainJnd final : public PlainPipeline {
 public:
  explicit PlainJnd(const Viewing& viewing)
      : PlainPipeline(jnd::make_plan(viewing, jnd::calibrated()), viewing) {}

 private:
  Pair contrasts_of(size_t index, int side) const {
    return contrasts(index, side, [&]() -> Pair {
      const Band& band = plan().bands[index];
      const Image& level = luma(side, band.level);
      if (band.kind == jnd::BandKind::luma_temporal)
        return {ratio(level, filtered(side, index), band.dark), Image(level.size())};
      return {spatial_contrast(level, 0, 1, band.dark), spatial_contrast(level, 1, 0, band.dark)};
    });
  }

  // The activity of a band's contrasts, at the size of `level`.
  Image activity(const Band& band, const Pair& contrasts, int level) const {
    const Image magnitude =
        each([](double a, double b) { return (std::abs(a) + std::abs(b)) / 2; }, contrasts[0], contrasts[1]);
    Image result = filter(filter(magnitude, kBinomial3, 2), kBinomial5);
    for (int finer = band.level; finer >= level; --finer) result = expand(result, plan().size(finer));
    return result;
  }

  // By band.
  std::vector<Pair> respond(int side) {
    std::vector<Pair> all(plan().bands.size());
    for (size_t band = 0; band < all.size(); ++band) all[band] = contrasts_of(band, side);
    std::vector<Pair> responses(all.size());
    for (size_t index = 0; index < all.size(); ++index) {
      const Band& band = plan().bands[index];
      Image mask(plan().size(band.level));
      for (const jnd::Masker& masker : band.maskers) {
        mask = each([&](double sum, double more) { return sum + masker.gain * more; }, mask,
                    activity(plan().bands[masker.band], all[masker.band], band.level));
      }
      for (int i = 0; i < 2; ++i) {
        responses[index][i] =
            each([&](double c, double m) { return transduce(c, m, band.transducer); }, all[index][i], mask);
      }
      std::array contrast_planes = {all[index][0].plane(), all[index][1].plane()};
      std::array response_planes = {responses[index][0].plane(), responses[index][1].plane()};
      jnd::add_band_stages(band, side, contrast_planes, mask.plane(), response_planes, stages());
    }
    return responses;
  }

  Image channel_energy(const Image& reference, const Image& test) const {
    const auto pooled_change = [&](double sign) {
      const auto rectify = [sign](double response) { return std::max(sign * response, 0.0); };
      return each(std::minus(), filter(each(rectify, test), kBinomial3, 2),
                  filter(each(rectify, reference), kBinomial3, 2));
    };
    return each(
        [this](double positive, double negative) {
          const double magnitude = positive + negative;
          return (magnitude < 0 ? plan().loss_weight : 1) * magnitude * magnitude +
                 plan().sign_weight * std::pow(positive - negative, 2);
        },
        pooled_change(1), pooled_change(-1));
  }

  std::vector<Image> compare() override {
    const std::array responses = {respond(0), respond(1)};
    std::vector<Image> differences(plan().bands.size());
    for (size_t band = 0; band < differences.size(); ++band) {
      differences[band] = each(std::plus(), channel_energy(responses[0][band][0], responses[1][band][0]),
                               channel_energy(responses[0][band][1], responses[1][band][1]));
    }
    return differences;
  }
};

}  // namespace

std::unique_ptr<VisionModel> make_jnd_model(const Viewing& viewing) {
  return std::make_unique<PlainJnd>(viewing);
}

}  // namespace vdmcheck::reference
