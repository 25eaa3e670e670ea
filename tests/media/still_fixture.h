#pragma once

#include <lcms2.h>
#include <zlib.h>

#include "media/clip_fixture.h"
#include "media/input.h"
#include "media/lcms.h"

namespace vdmcheck::test::stills {

inline std::string big_endian(uint32_t value, int bytes = 4) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(value >> 8 * bytes);
  return text;
}

inline std::string exif(int orientation) {
  return std::string("MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1", 18) + big_endian(orientation << 16);
}

inline std::string png_chunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  return big_endian(data.size()) + body +
         big_endian(crc32(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

// Of MP4 or AVIF.
inline std::string box(const std::string& type, const std::string& content) {
  return big_endian(content.size() + 8) + type + content;
}

inline std::string aperture(int width, int height, int right, int down) {
  std::string fractions;
  for (const int value : {width, height, right, down}) fractions += big_endian(value) + big_endian(1);
  return box("clap", fractions);
}

// Adobe RGB (1998): white and primaries, in units of 0.00001, and a gamma of 563/256.
inline std::string adobe_chunks() {
  std::string points;
  for (const int value : {31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000}) points += big_endian(value);
  return png_chunk("cHRM", points) + png_chunk("gAMA", big_endian(45471));
}

inline lcms::Profile adobe_profile() {
  const Chromaticities points{{{0.3127, 0.329}, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}};
  return lcms::rgb_profile(points, lcms::tone_curve({Transfer::gamma, 563 / 256.0}));
}

// Copies pictures, with tags added.
class TaggingTest : public ClipTest {
 protected:
  Input with_chunks(const std::filesystem::path& png, const std::string& chunks) {
    constexpr size_t kAfterHeader = 33;
    return {dir.write("tagged.png", slurp(png).insert(kAfterHeader, chunks))};
  }

  Input with_marker(const std::filesystem::path& jpeg, char marker, const std::string& data) {
    const std::string segment = std::string{'\xff', marker} + big_endian(data.size() + 2, 2) + data;
    return {dir.write("tagged.jpg", slurp(jpeg).insert(2, segment))};
  }

  Input with_profile(const std::filesystem::path& jpeg, const lcms::Profile& profile) {
    return with_marker(jpeg, '\xe2', std::string("ICC_PROFILE\0\1\1", 14) + lcms::bytes_of(profile));
  }
};

}  // namespace vdmcheck::test::stills
