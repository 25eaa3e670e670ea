#include <vdmcheck/core.h>

#include <exception>
#include <iostream>

#include "encoder.h"

namespace core = vdmcheck::core;

core::FrameView view_of(const toy::Picture& picture) {
  core::FrameView view{picture.width, picture.height, core::Layout::yuv420};
  view.planes[0] = {picture.y.data(), picture.width};  // the top row, and the stride in bytes
  view.planes[1] = {picture.cb.data(), picture.width / 2};
  view.planes[2] = {picture.cr.data(), picture.width / 2};
  return view;
}

core::Result measure_still(int step) {
  const toy::Picture source = toy::waves(0);
  const toy::Picture decoded = toy::reconstruct(source, step);
  return core::compare(view_of(source), view_of(decoded));
}

core::Result measure_clip(int step) {
  core::Options options;
  options.display = "monitor";
  options.frames_per_second = 30;
  core::Sequence sequence(options);
  for (int frame = 0; frame < 8; ++frame) {
    const toy::Picture source = toy::waves(frame);
    const toy::Picture decoded = toy::reconstruct(source, step);
    sequence.add(view_of(source), view_of(decoded));
  }
  return sequence.finish();
}

int main() try {
  int failures = 0;
  const auto expect = [&](const char* what, double value, bool holds) {
    std::cout << (holds ? "ok      " : "FAILED  ") << what << ": " << value << '\n';
    failures += holds ? 0 : 1;
  };

  const double lossless = measure_still(1).metric("pqr");
  expect("PQR of a still at step 1", lossless, lossless == 0);

  const core::Result fine = measure_clip(2);
  expect("PQR at step 2", fine.metric("pqr"), fine.metric("pqr") < 1.5);
  expect("PSNR of its first frame", fine.metric("psnr_y", 0), fine.metric("psnr_y", 0) > 50);
  for (const std::string& note : fine.notes()) std::cout << note << '\n';

  const double coarse = measure_clip(16).metric("pqr");
  expect("PQR at step 16", coarse, coarse > 3);
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {  // such as core::Error
  std::cerr << "could not measure: " << error.what() << '\n';
  return 2;
}
