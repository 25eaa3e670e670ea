#include "jnd/cpu_pipeline.h"
#include "jnd2/cpu_kernels.h"
#include "jnd2/jnd2.h"
#include "vision/cpu_filters.h"

namespace vdmcheck::jnd2 {
namespace {

// A strip's scratch rows: the contrasts of a group, and then those of Pooling.
constexpr int kContrastRows = 4 * kGroupRows;
static_assert(kContrastRows + 6 <= jnd::kScratchRows);

class CpuEnergies final : public jnd::CpuPipeline {
 public:
  CpuEnergies(const Plan& bands, const Viewing& seen, const CpuEnergies* leader)
      : CpuPipeline(bands, seen, leader) {
    for (const Band& band : plan().bands) {
      for (Plane<float>& energy : energies_.emplace_back())
        energy = Plane<float>(plan().pooled_size(band.level));
    }
  }

  std::unique_ptr<VisionModel> make_follower() const override {
    return std::make_unique<CpuEnergies>(plan(), viewing(), this);
  }

 private:
  void prepare(size_t index) override {
    strips().run(energies_[index][0].height(), [&](const Strip& strip) { pool(index, strip); });
  }

  void pool(size_t index, const Strip& strip) {
    const Band& band = plan().bands[index];
    const auto three_rows = [&](int first) {
      return EnergyRows{strip.scratch.row(first), strip.scratch.row(first + 1), strip.scratch.row(first + 2)};
    };
    const Pooling pooling{three_rows(kContrastRows), three_rows(kContrastRows + 3)};
    const Plane<float>* luminance =
        is_of_light(band) ? &planes_of(0).plane(0, band.level + plan().pooling) : nullptr;
    std::array<Plane<float>, 3>& energies = energies_[index];
    pool_group(index, strip.begin, strip.scratch, pooling);
    for (int y = strip.begin; y < strip.end; ++y) {
      pool_group(index, y + 1, strip.scratch, pooling);
      pool_along(pooling.finished, plan().size(band.level).width, band,
                 luminance != nullptr ? luminance->row(y) : nullptr,
                 {energies[0].row(y), energies[1].row(y), energies[2].row(y)});
    }
  }

  void pool_group(size_t index, int group, Plane<float>& scratch, const Pooling& pooling) const {
    const Band& band = plan().bands[index];
    const Size size = plan().size(band.level);
    const auto row_at = [&](int row) { return reflect(kGroupRows * (group - 1) + 1 + row, size.height); };
    if (band.kind == BandKind::luma_spatial || band.kind == BandKind::luma_transient) {
      RowsAboutGroup luma{};
      for (int side = 0; side < kSides; ++side) {
        for (int row = -1; row <= kGroupRows; ++row)
          luma[side][row + 1] = planes_of(side).filtered(index).row(row_at(row));
      }
      return pool_lines(luma, band, size.width, pooling);
    }
    GroupContrasts contrasts{};
    for (int row = 0; row < kGroupRows; ++row) {
      for (int side = 0; side < kSides; ++side) {
        const std::array out = {scratch.row(4 * row + 2 * side), scratch.row(4 * row + 2 * side + 1)};
        std::ranges::copy(out, contrasts[row].begin() + ptrdiff_t{2} * side);
        if (band.kind == BandKind::luma_temporal) {
          contrasts[row][2 * side] = planes_of(side).filtered(index).row(row_at(row));
          std::fill_n(out[1], size.width, 0.0F);
        } else {
          mean_or_chroma_row(index, side, row_at(row), pooling.finished[0], out);
        }
      }
    }
    pool_contrasts(contrasts, size.width, pooling);
  }

  // Without the masker's gain.
  void mask_row(size_t index, int y, float* out) const {
    const std::vector<jnd::Masker>& maskers = plan().bands[index].maskers;
    if (maskers.empty()) {
      std::fill_n(out, energies_[index][0].width(), 0.0F);
    } else {
      const Plane<float>& finer = energies_[maskers.front().band][kReference];
      reduce_row(rows_about<3>(finer, 2 * y), finer.width(), nullptr, out);
    }
  }

  void add_response(size_t index, int y, double share, float* mask, float* out) const {
    const std::array<Plane<float>, 3>& energies = energies_[index];
    mask_row(index, y, mask);
    response_row({energies[0].row(y), energies[1].row(y), energies[2].row(y)}, mask, plan().bands[index],
                 plan(), share, energies[0].width(), out);
  }

  void add_difference(size_t index, const Strip& strip, Plane<float>& energy) const override {
    for (int y = strip.begin; y < strip.end; ++y)
      add_response(index, y, plan().bands[index].share, strip.scratch.row(0), energy.row(y));
  }

  void add_stages(size_t index, std::vector<StagePlane>& stages) const override {
    std::array energies = {energies_[index][0].copy(), energies_[index][1].copy(),
                           energies_[index][2].copy()};
    Plane<float> mask(energies[0].size());
    Plane<float> response(mask.size());
    for (int y = 0; y < mask.height(); ++y) add_response(index, y, 1, mask.row(y), response.row(y));
    add_band_stages(plan().bands[index], energies, std::move(mask), std::move(response), stages);
  }

  std::vector<std::array<Plane<float>, 3>> energies_;  // by band
};

}  // namespace

std::unique_ptr<VisionModel> make_cpu_model(const Viewing& viewing, const Parameters& parameters) {
  return std::make_unique<CpuEnergies>(make_plan(viewing, parameters), viewing, nullptr);
}

}  // namespace vdmcheck::jnd2
