#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "image/frame.h"
#include "image/place.h"

// A change of an encoder's decisions moves its errors about, but their kind stays: they average to nearly
// nothing over a block or a frame, and follow the picture's motion and edges. A fault breaks one of those
// habits. Each probe measures one, in the code values of 8-bit video unless it says otherwise.
namespace vdmcheck::artefact {

enum class Probe {
  luma_block,    // by place: the mean luma error of the worst 16x16 block
  chroma_block,  // by place: the same of Cb or Cr
  block_error,   // by place: the RMS luma error of the worst block
  border,        // top, bottom, left, right: the RMS luma error of the outer two lines
  level,         // the mean luma error of a frame
  flicker,       // the mean step of that from frame to frame
  repeat,        // the error that a frame gains by standing still, over the coding error around it
  shift,         // Y, Cb, Cr: the displacement that best explains the error, in samples
};

// As baselines and results spell them.
constexpr std::array<std::string_view, 8> kProbeNames = {
    "luma_block", "chroma_block", "block_error", "border", "level", "flicker", "repeat", "shift"};

// A clip is cut into spans of so many frames, and each keeps its highest readings.
constexpr int kSpanFrames = 8;

struct Reading {
  float value = 0;
  int frame = 0;
  Place place;
};

// The readings of each probe, in raster order of its layout().
using Span = std::array<std::vector<Reading>, kProbeNames.size()>;

bool reads_places(Probe probe);
Size layout(Probe probe, Size picture);

// A quantiser may leave a flat area exact, or off by as many codes as this.
constexpr double kChanceCodes = 2.5;

// As if the picture had been mirrored left to right. It moves the values, and nothing else of a reading.
void mirror(Span& span, Size picture);

void keep_highest(const Span& from, Span& into);

// The sides have one size and one format. RGB is read as JFIF's Y'CbCr.
class Prober {
 public:
  Prober();
  ~Prober();

  void push(const Frame& reference, const Frame& test);
  std::vector<Span> finish();
  // Whether each frame of the reference was of one colour.
  bool is_flat() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace vdmcheck::artefact
