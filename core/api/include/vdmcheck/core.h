// vdmcheck::core measures frames that lie in memory, and gives the figures that `vdmcheck compare` gives for
// files of the same samples. It needs C++17. In CMake, link the target vdmcheck::core.
//
//   const vdmcheck::core::Result result = vdmcheck::core::compare(original, decoded);
//   EXPECT_LT(result.metric("pqr"), 3.0);
//
// It measures on threads of its own, so the caller's GL context and floating-point modes neither change nor
// matter. It reads no files, prints nothing, and leaves signal handlers, the locale and FFmpeg alone.
//
// Code that compiles against this header compiles against every later one: structs gain members only at their
// ends, with defaults, and enums gain values only at theirs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#define VDMCHECK_CORE_API __attribute__((visibility("default")))

namespace vdmcheck::core {

// Something could not be measured, or was asked for and not measured. what() says which, and why. Only a lack
// of memory or threads throws anything else.
class VDMCHECK_CORE_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// What a frame's planes hold. Subsampled planes round an odd width or height up.
enum class Layout {
  grey,        // one plane
  yuv420,      // Y', Cb, Cr; chroma has half the width and half the height
  yuv422,      // Y', Cb, Cr; chroma has half the width
  yuv444,      // Y', Cb, Cr
  rgb_planar,  // R', G', B', in that order
  rgb_packed,  // one plane, with the R', G' and B' of each pixel in turn
};

// Borrowed rows of samples. The stride is the distance in bytes from the start of one row to that of the row
// below. It may include padding, which is never read, and is negative if the rows are stored bottom up.
struct Plane {
  Plane() = default;
  // One byte a sample at 8 bits. Above 8 bits, two, in the machine's byte order.
  Plane(const std::uint8_t* top, std::ptrdiff_t stride) : top_row(top), stride_bytes(stride) {}
  // One word a sample, at any depth.
  Plane(const std::uint16_t* top, std::ptrdiff_t stride) : top_row(top), stride_bytes(stride), words(true) {}

  const void* top_row = nullptr;
  std::ptrdiff_t stride_bytes = 0;
  bool words = false;
};

enum class Matrix { unspecified, bt601, bt709, bt2020 };
enum class Range { unspecified, limited, full };
enum class Primaries { unspecified, bt709, bt601_525, bt601_625, bt2020, display_p3 };
enum class Transfer { unspecified, srgb, bt1886, linear, pq, hlg };
// Where a subsampled chroma sample lies among the luma samples that it covers.
enum class ChromaSiting { unspecified, left, centre, top_left };

// How code values become colours. What one side leaves unspecified is taken from the other, or else is as
// noted.
struct Colour {
  Matrix matrix = Matrix::unspecified;              // BT.709 from 1280 pixels wide or 577 high, else BT.601
  Range range = Range::unspecified;                 // limited for Y'CbCr; full for RGB and for a grey pair
  Primaries primaries = Primaries::unspecified;     // BT.709
  Transfer transfer = Transfer::unspecified;        // sRGB for a still or with an RGB side, else BT.1886
  ChromaSiting siting = ChromaSiting::unspecified;  // left
};

// One progressive frame. Its samples need last only for the call that takes it. That call throws Error if
// - the size is empty, or above 65535 pixels a side or 16384 x 16384 in all;
// - a plane of the layout is null, or one that the layout does not have is not;
// - a stride is shorter than a row;
// - a sample does not fit the bit depth.
struct FrameView {
  int width = 0;  // in pixels
  int height = 0;
  Layout layout = Layout::yuv420;
  int bit_depth = 8;  // 8 to 16; a sample lies in the low bits of its word
  Plane planes[3] = {};
  Colour colour = {};
};

enum class Model {
  jnd,   // sees colour and time
  vdm,   // sees luminance, and judges each frame alone
  jnd2,  // kept for figures that were recorded with it
  jnd3,  // as jnd, but nearer to how people rank encoders, and faster
};

enum class Backend {
  cpu,
  gl,         // OpenGL 4.3 through EGL, a software renderer included; it never falls back
  automatic,  // a hardware GPU if there is one, else cpu
};

struct Options {
  // A name that `vdmcheck info` lists. If this and the three figures below are left out, the display is
  // "rec500", or "hdr" for PQ and HLG frames.
  std::string display = {};
  // Each replaces that figure of the display.
  std::optional<double> pixels_per_degree = {};
  std::optional<double> peak_nits = {};   // cd/m2 of white
  std::optional<double> black_nits = {};  // cd/m2 of black, reflections included

  std::optional<double> frames_per_second = {};  // of a sequence; if left out, 25, with a note
  Model model = Model::jnd;
  Backend backend = Backend::cpu;
  int threads = 0;  // 0: the cores that the process may use
};

// What was measured. Metrics have the names that suites and JSON use: "pqr", "psnr_y", "motion_flicker".
// Frames count from 0. An unknown name or frame throws Error. Copies are cheap, and any thread may read one.
class Result {
 public:
  // There is no move, which would leave an empty Result.
  Result(const Result&) = default;
  Result& operator=(const Result&) = default;

  // Of the whole still or sequence, or of one frame. Throws Error if it was not measured. It is never NaN;
  // the PSNR of equal planes is infinite.
  [[nodiscard]] VDMCHECK_CORE_API double metric(std::string_view name) const;
  [[nodiscard]] VDMCHECK_CORE_API double metric(std::string_view name, std::size_t frame) const;

  // Whether it was measured: a still has no motion, for example, and grey frames have no "psnr_cb".
  [[nodiscard]] VDMCHECK_CORE_API bool has(std::string_view name) const;
  [[nodiscard]] VDMCHECK_CORE_API bool has(std::string_view name, std::size_t frame) const;

  [[nodiscard]] VDMCHECK_CORE_API std::size_t frame_count() const;
  // The one that ran, so never Backend::automatic.
  [[nodiscard]] VDMCHECK_CORE_API Backend backend() const;

  // What the reader of the figures should know, such as what was assumed or left out. The wording may change.
  [[nodiscard]] std::vector<std::string> notes() const {
    // Built on the caller's side, where _GLIBCXX_DEBUG may give a vector another layout.
    std::vector<std::string> all;
    while (const char* text = note(all.size())) all.emplace_back(text);
    return all;
  }

 private:
  friend class Sequence;
  struct Data;

  Result() = default;
  // Null past the last.
  VDMCHECK_CORE_API const char* note(std::size_t index) const;

  std::shared_ptr<const Data> data_;
};

// Measures a still picture. The two sides have one size; their layouts, depths and colours may differ.
[[nodiscard]] VDMCHECK_CORE_API Result compare(const FrameView& reference, const FrameView& test,
                                               const Options& options = {});

// Measures a clip, a pair of frames at a time. One thread at a time may use a Sequence, and any number of
// them may run at once.
//
// It ends when it is finished, is moved from or throws, and every call then throws Error. So there is never a
// result that lacks a frame.
class Sequence {
 public:
  // Throws Error if the options are not valid. A backend that cannot be had is found by a later call.
  VDMCHECK_CORE_API explicit Sequence(const Options& options = {});
  VDMCHECK_CORE_API Sequence(Sequence&& other) noexcept;
  VDMCHECK_CORE_API Sequence& operator=(Sequence&& other) noexcept;
  VDMCHECK_CORE_API ~Sequence();

  // Takes the next pair in display order. Throws Error if the two differ in size, or if a side's size,
  // layout, depth or colour is not that of its first frame.
  VDMCHECK_CORE_API void add(const FrameView& reference, const FrameView& test);

  // Throws Error if no pair was added. A single pair is a still, as a file of one frame is.
  [[nodiscard]] VDMCHECK_CORE_API Result finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace vdmcheck::core

#undef VDMCHECK_CORE_API
