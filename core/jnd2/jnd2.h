#pragma once

#include <memory>
#include <string_view>

#include "jnd2/parameters.h"
#include "vision/model.h"

// The second version of the Sarnoff JND model. It pools before the transducer, where `jnd` pools after it.
// `jnd3` is the same code with other Parameters. docs/models.md has the formulas. Stages marked * are those
// of jnd/.
//
//   front end *   code values to light; luminance at full size, u* and v* at half
//   pyramid *     each of those three, low-passed in time and halved level by level
//   energy        each band's contrast, squared and pooled: the reference's, the test's, and the error's
//   mask          the reference's energy one level finer
//   response      the error's energy, times a gain that the two sides' energy and the mask turn down
//   difference *  responses summed from coarse to fine
//   statistics *  PQR, visibility and the rest, from the luma and chroma maps at a quarter of the size

namespace vdmcheck::gl {
class Context;
}

namespace vdmcheck::jnd2 {

// Changes whenever results do, the constants included.
constexpr std::string_view kModelVersion = "1";

// Runs on the threads of the caller's oneTBB arena.
std::unique_ptr<VisionModel> make_cpu_model(const Viewing& viewing,
                                            const Parameters& parameters = calibrated());

std::unique_ptr<VisionModel> make_gl_model(gl::Context& context, const Viewing& viewing,
                                           const Parameters& parameters = calibrated());

}  // namespace vdmcheck::jnd2
