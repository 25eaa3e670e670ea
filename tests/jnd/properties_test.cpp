#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "jnd/versions.h"
#include "vision/pictures.h"

// What must hold whatever the constants are: directions and continuity, never a figure.
namespace vdmcheck::test {
namespace {

// Deep codes, so that rounding adds no steps of its own.
constexpr Signal kDeepGrey{{96, 64}, {ColourFamily::grey, 16, 0, 0}};
constexpr Signal kDeepColour{{96, 64}, {ColourFamily::rgb, 16, 0, 0}};

// A step of 2% in a cause may move PQR by 8%: no smooth power law here is steeper than the fourth.
constexpr double kSmallStep = 1.02;
constexpr double kLargestChange = 0.08;

// Clamped at the borders.
double share_at(const Frame& frame, int plane, int x, int y) {
  const Size size = frame.size();
  return frame.sample(plane, std::clamp(x, 0, size.width - 1), std::clamp(y, 0, size.height - 1)) /
         static_cast<double>(frame.format().max_code());
}

Frame uniform(double level) {
  return paint(kDeepGrey.size, kDeepGrey.format, [=](int, int, int) { return level; });
}

// Waves of random direction and phase, with equal energy in each octave: a photograph's 1/f spectrum.
Frame natural(unsigned seed, const Signal& signal = kDeepGrey) {
  constexpr int kWaves = 48;
  struct Wave {
    double x, y, phase;
  };
  std::mt19937 random(seed);
  const auto angle = [&random] { return 2 * std::numbers::pi * std::ldexp(random(), -32); };
  std::vector<Wave> waves;
  for (int i = 0; i < kWaves; ++i) {
    const double radians_per_pixel = std::numbers::pi * std::exp2(-5.0 * i / kWaves);
    const double direction = angle();
    waves.push_back(
        {radians_per_pixel * std::cos(direction), radians_per_pixel * std::sin(direction), angle()});
  }
  return paint(signal.size, signal.format, [&](int plane, int x, int y) {
    double sum = 0;
    for (const Wave& wave : waves) sum += std::sin(wave.x * x + wave.y * y + wave.phase + 0.3 * plane);
    return 0.5 + 0.12 * sum / std::sqrt(kWaves / 2);
  });
}

Frame blurred_along(const Frame& frame, double deviation, int step_x, int step_y) {
  const int reach = static_cast<int>(std::ceil(4 * deviation));
  std::vector<double> taps;
  double total = 0;
  for (int i = -reach; i <= reach; ++i)
    total += taps.emplace_back(std::exp(-0.5 * std::pow(i / deviation, 2)));
  return paint(frame.size(), frame.format(), [&](int plane, int x, int y) {
    double sum = 0;
    for (int i = -reach; i <= reach; ++i) {
      sum += taps[i + reach] * share_at(frame, plane, x + i * step_x, y + i * step_y);
    }
    return sum / total;
  });
}

// Strengths run from 1, which is faint, to 16.
struct Distortion {
  const char* name;
  Frame (*apply)(const Frame& frame, double strength);
};

constexpr Distortion kNoise{
    "noise", [](const Frame& frame, double strength) { return with_noise(frame, 0.004 * strength); }};
constexpr Distortion kBlur{"blur", [](const Frame& frame, double strength) {
                             const double deviation = 0.5 * std::sqrt(strength);
                             return blurred_along(blurred_along(frame, deviation, 1, 0), deviation, 0, 1);
                           }};
constexpr Distortion kQuantisation{"quantisation", [](const Frame& frame, double strength) {
                                     const double step = 0.01 * strength;
                                     return paint(frame.size(), frame.format(), [&](int plane, int x, int y) {
                                       return 0.5 +
                                              step * std::round((share_at(frame, plane, x, y) - 0.5) / step);
                                     });
                                   }};

Viewing seen_at(double ppd, const Signal& signal = kDeepGrey, double frames_per_second = 0) {
  Viewing viewing = viewing_of(signal, frames_per_second);
  viewing.display.pixels_per_degree = ppd;
  return viewing;
}

// The last frame's PQR, as the tests are shown in turn against a steady reference.
double pqr_of(const JndVersion& version, const Frame& reference, std::initializer_list<const Frame*> tests,
              const Viewing& viewing, int rounds = 1) {
  const auto model = version.cpu(viewing);
  for (int round = 0; round < rounds; ++round) {
    for (const Frame* test : tests) model->push(reference, *test);
  }
  return model->read_summaries().back().pqr;
}

double pqr_of(const JndVersion& version, const Frame& reference, const Frame& test,
              const Viewing& viewing = viewing_of(kDeepGrey)) {
  return pqr_of(version, reference, {&test}, viewing);
}

using PqrCurve = std::function<double(double)>;

// Each cause gives a PQR that is more than 1% above the last one's.
void expect_rising(std::initializer_list<double> causes, const PqrCurve& pqr) {
  double last = 0;
  for (const double cause : causes) {
    const double now = pqr(cause);
    EXPECT_GT(now, 1.01 * last) << "at " << cause;
    last = now;
  }
}

void expect_no_jumps(double from, double to, const PqrCurve& pqr) {
  double last = pqr(from);
  for (int step = 1; from * std::pow(kSmallStep, step) <= to; ++step) {
    const double cause = from * std::pow(kSmallStep, step);
    const double now = pqr(cause);
    EXPECT_LT(std::abs(now / last - 1), kLargestChange) << last << " to " << now << " at " << cause;
    last = now;
  }
}

class JndUnder : public testing::TestWithParam<std::tuple<JndVersion, Distortion>> {
 protected:
  static const JndVersion& version() { return std::get<0>(GetParam()); }
  static const Distortion& distortion() { return std::get<1>(GetParam()); }
};

INSTANTIATE_TEST_SUITE_P(Each, JndUnder,
                         testing::Combine(testing::Values(kJnd, kJnd2, kJnd3),
                                          testing::Values(kNoise, kBlur, kQuantisation)),
                         [](const auto& test) {
                           return std::string(std::get<0>(test.param).name) + "_" +
                                  std::get<1>(test.param).name;
                         });

void PrintTo(const Distortion& distortion, std::ostream* out) {  // NOLINT(readability-identifier-naming)
  *out << distortion.name;
}

TEST_P(JndUnder, PqrRisesWithStrength) {
  for (const Frame& reference :
       {natural(1), natural(2, kDeepColour), scene(kDeepGrey.size, kDeepGrey.format)}) {
    const Viewing viewing = viewing_of({reference.size(), reference.format()});
    expect_rising({1, 2, 4, 8, 16}, [&](double strength) {
      return pqr_of(version(), reference, distortion().apply(reference, strength), viewing);
    });
  }
}

TEST_P(JndUnder, PqrHasNoJumpsInStrength) {
  // Each quantiser step gives a new pattern of error, so the picture must be large enough to average it.
  const Signal signal{{256, 192}, kDeepGrey.format, kDeepGrey.colour};
  const Frame reference = natural(3, signal);
  expect_no_jumps(1, 8, [&](double strength) {
    return pqr_of(version(), reference, distortion().apply(reference, strength), viewing_of(signal));
  });
}

TEST_P(JndUnder, PqrHasNoJumpsInPixelsADegree) {
  const Frame reference = natural(4, kDeepColour);
  const Frame test = distortion().apply(reference, 4);
  expect_no_jumps(30, 120,
                  [&](double ppd) { return pqr_of(version(), reference, test, seen_at(ppd, kDeepColour)); });
}

TEST_P(JndUnder, PqrFallsWithViewingDistance) {
  for (const Signal& signal : {kDeepGrey, kDeepColour}) {
    const Frame reference = natural(5, signal);
    const Frame test = distortion().apply(reference, 4);
    expect_rising({120, 85, 60, 42, 30},
                  [&](double ppd) { return pqr_of(version(), reference, test, seen_at(ppd, signal)); });
  }
}

using JndProperty = EachJnd;
FOR_EACH_JND(JndProperty);

TEST_P(JndProperty, MovingNoiseHasNoJumpsInPixelsADegree) {
  const Frame reference = natural(6);
  const Frame first = with_noise(reference, 0.02, 1);
  const Frame second = with_noise(reference, 0.02, 2);
  expect_no_jumps(30, 120, [&](double ppd) {
    return pqr_of(GetParam(), reference, {&first, &second}, seen_at(ppd, kDeepGrey, 30), 2);
  });
}

// About 28 pixels a cycle.
Frame ripple(double luma, double tint) {
  return paint(kDeepColour.size, kDeepColour.format, [=](int plane, int x, int y) {
    return 0.5 + (luma + (plane == 0 ? tint : 0)) * std::sin(0.2 * x + 0.1 * y);
  });
}

TEST_P(JndProperty, ACoarseTintHasNoJumpsInPixelsADegree) {
  const Frame reference = ripple(0, 0);
  const Frame tinted = ripple(0, 0.02);
  expect_no_jumps(
      30, 120, [&](double ppd) { return pqr_of(GetParam(), reference, tinted, seen_at(ppd, kDeepColour)); });
}

TEST_P(JndProperty, CoarseFlickerHasNoJumpsInPixelsADegree) {
  const Frame reference = ripple(0, 0);
  const Frame up = ripple(0.01, 0);
  const Frame down = ripple(-0.01, 0);
  expect_no_jumps(30, 120, [&](double ppd) {
    return pqr_of(GetParam(), reference, {&up, &down}, seen_at(ppd, kDeepColour, 30), 2);
  });
}

TEST_P(JndProperty, NoiseCountsForLessOnTextureThanOnAFlatField) {
  const Frame plain = uniform(0.5);
  for (const unsigned seed : {7, 8, 9}) {
    const Frame texture = natural(seed);
    for (const double deviation : {0.01, 0.03}) {
      EXPECT_LT(pqr_of(GetParam(), texture, with_noise(texture, deviation, seed)),
                0.9 * pqr_of(GetParam(), plain, with_noise(plain, deviation, seed)))
          << "seed " << seed << ", deviation " << deviation;
    }
  }
}

// A band that counted for nothing would be a place for an encoder to put its errors.
TEST_P(JndProperty, ErrorAtAnyFrequencyRaisesPqr) {
  const Signal signal{{192, 128}, {ColourFamily::ycbcr, 16, 0, 0}};
  const Frame texture = natural(10, {signal.size, kDeepGrey.format});
  const Frame reference = paint(signal.size, signal.format, [&](int plane, int x, int y) {
    return plane == 0 ? share_at(texture, 0, x, y) : 0.5;
  });
  const Frame coded = with_noise(reference, 0.004);
  const double before = pqr_of(GetParam(), reference, coded, viewing_of(signal));
  for (int plane = 0; plane < 3; ++plane) {
    for (const double angle : {0.0, std::numbers::pi / 4}) {
      // Chroma is seldom coded at more than half of the size.
      for (int half_octaves = plane == 0 ? 0 : 2; half_octaves <= 12; ++half_octaves) {
        const double radians_per_pixel = 0.9 * std::numbers::pi * std::exp2(-0.5 * half_octaves);
        const Frame test = paint(signal.size, signal.format, [&](int of_plane, int x, int y) {
          const double wave = std::sin(radians_per_pixel * (x * std::cos(angle) + y * std::sin(angle)));
          return share_at(coded, of_plane, x, y) + (of_plane == plane ? 4.0 / 255 * wave : 0);
        });
        EXPECT_GT(pqr_of(GetParam(), reference, test, viewing_of(signal)), 1.05 * before)
            << "plane " << plane << ", " << radians_per_pixel << " radians a pixel at an angle of " << angle;
      }
    }
  }
}

double shadow_noise_on(const JndVersion& version, double peak_nits, double black_nits) {
  Viewing viewing = viewing_of(kDeepGrey);
  viewing.display.peak_nits = peak_nits;
  viewing.display.black_nits = black_nits;
  const Frame shadow = uniform(0.2);
  return pqr_of(version, shadow, with_noise(shadow, 0.01), viewing);
}

TEST_P(JndProperty, ABrighterDisplayShowsMoreInTheShadows) {
  expect_rising({10, 40, 160, 640}, [](double peak) { return shadow_noise_on(GetParam(), peak, 0.1); });
  // Here only the eye's sensitivity changes, and not the contrast on the screen.
  expect_rising({10, 80, 640}, [](double peak) { return shadow_noise_on(GetParam(), peak, peak / 1000); });
}

TEST_P(JndProperty, ADeeperBlackShowsMoreInTheShadows) {
  expect_rising({20, 5, 0.5}, [](double black) { return shadow_noise_on(GetParam(), 100, black); });
}

TEST_P(JndProperty, FrameToFrameFlickerFadesAsTheFrameRateRises) {
  const Frame steady = uniform(0.5);
  const Frame darker = uniform(0.49);
  const Frame lighter = uniform(0.51);
  expect_rising({120, 60, 24}, [&](double rate) {
    return pqr_of(GetParam(), steady, {&darker, &lighter}, viewing_of(kDeepGrey, rate), 30);
  });
}

}  // namespace
}  // namespace vdmcheck::test
