// From a profile to tags. One that Colour can name becomes that name, and needs no conversion.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "base/error.h"
#include "base/text.h"
#include "media/lcms.h"
#include "media/tags.h"

namespace vdmcheck {
namespace {

// ICC.1, clause 7.2. The header holds the time of writing, so it is not compared.
constexpr size_t kHeaderBytes = 128;

// A space has many profiles, under many names, so a profile is judged by what it does to a grid of colours.
bool acts_as(const lcms::Profile& profile, Primaries primaries, Curve curve) {
  // Finer near black, where sRGB and a power law part.
  constexpr std::array<uint8_t, 9> kLevels{0, 12, 24, 48, 88, 128, 170, 212, 255};
  constexpr int kToleranceInCodes = 2;
  const lcms::Transform transform =
      lcms::transform(profile, TYPE_RGB_8, lcms::rgb_profile(primaries, curve), TYPE_RGB_8);
  constexpr size_t kCount = kLevels.size();
  for (size_t i = 0; i < kCount * kCount * kCount; ++i) {
    const std::array in{kLevels[i % kCount], kLevels[i / kCount % kCount], kLevels[i / kCount / kCount]};
    std::array<uint8_t, 3> out{};
    cmsDoTransform(transform.get(), in.data(), out.data(), 1);
    // Rounded primaries leak a little light between channels, which is many codes where the curve is steep.
    const int leak = (std::ranges::max(in) - std::ranges::min(in)) / 64;
    for (int channel = 0; channel < 3; ++channel) {
      if (std::abs(in[channel] - out[channel]) > kToleranceInCodes + leak) return false;
    }
  }
  return true;
}

// A grey profile's curve on three channels, since an encode of a grey picture may have three.
lcms::Profile grey_as_rgb(const lcms::Profile& grey) {
  constexpr int kSteps = 4096;
  const lcms::Transform to_xyz =
      lcms::transform(grey, TYPE_GRAY_DBL, {cmsCreateXYZProfile(), cmsCloseProfile}, TYPE_XYZ_DBL);
  std::vector<uint16_t> table(kSteps);
  for (int i = 0; i < kSteps; ++i) {
    const double signal = i / (kSteps - 1.0);
    cmsCIEXYZ light{};
    cmsDoTransform(to_xyz.get(), &signal, &light, 1);
    table[i] = std::lround(std::clamp(light.Y, 0.0, 1.0) * UINT16_MAX);
  }
  return lcms::rgb_profile(chromaticities_of(Primaries::bt709),
                           {cmsBuildTabulatedToneCurve16(nullptr, kSteps, table.data()), cmsFreeToneCurve});
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): try_emplace moves it
const IccProfile* shared_copy(IccProfile profile) {
  static std::mutex mutex;
  static std::map<std::string, IccProfile> profiles;
  const std::scoped_lock lock(mutex);
  std::string body = profile.bytes.substr(kHeaderBytes);
  return &profiles.try_emplace(std::move(body), std::move(profile)).first->second;
}

void tag_profile(IccProfile profile, ColourTags& tags) {
  const lcms::Profile opened = lcms::open(profile.bytes);
  tags.profile = nullptr;
  tags.unsupported.primaries = tags.unsupported.curve = std::nullopt;
  for (const Primaries primaries : {Primaries::bt709, Primaries::display_p3, Primaries::bt2020}) {
    if (!acts_as(opened, primaries, {Transfer::srgb})) continue;
    tags.primaries = primaries;
    tags.curve = Curve{Transfer::srgb};
    return;
  }
  tags.primaries = std::nullopt;
  tags.curve = std::nullopt;
  tags.profile = shared_copy(std::move(profile));
}

bool are_near(const Chromaticities& a, const Chromaticities& b) {
  constexpr double kTolerance = 0.002;
  return std::ranges::equal(a, b, [](const auto& p, const auto& q) {
    return std::abs(p[0] - q[0]) < kTolerance && std::abs(p[1] - q[1]) < kTolerance;
  });
}

}  // namespace

void apply_icc_profile(std::string_view profile, ColourTags& tags) {
  const lcms::Profile opened = lcms::open(profile);
  // A profile cannot give absolute light; beside an HDR tag it is there for viewers that have no HDR.
  if (tags.curve && is_hdr(tags.curve->transfer)) return;
  const bool grey = cmsGetColorSpace(opened.get()) == cmsSigGrayData;
  tag_profile({lcms::name_of(opened), grey ? lcms::bytes_of(grey_as_rgb(opened)) : std::string(profile)},
              tags);
}

std::string profile_identity(const IccProfile& profile) {
  std::string name = profile.name;
  std::erase_if(name, [](char letter) { return letter < ' ' || letter > '~'; });
  return fmt::format("{} ({:016x})", name, stable_hash(std::string_view(profile.bytes).substr(kHeaderBytes)));
}

void apply_chromaticities(const Chromaticities& points, ColourTags& tags) {
  using enum Primaries;
  for (const Primaries primaries : {bt709, bt601_525, bt601_625, bt2020, display_p3}) {
    if (!are_near(points, chromaticities_of(primaries))) continue;
    tags.primaries = primaries;
    return;
  }
  const lcms::ToneCurve curve = lcms::tone_curve(tags.curve.value_or(Curve{Transfer::srgb}));
  tag_profile({"cHRM", lcms::bytes_of(lcms::rgb_profile(points, curve))}, tags);
}

}  // namespace vdmcheck
