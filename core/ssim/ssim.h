#pragma once

#include "image/frame.h"

// The SSIM of x264 and of FFmpeg's filter: square windows of 8x8 samples, 4 apart, with no weighting.
namespace vdmcheck::ssim {

constexpr int kWindowSide = 8;

// The mean over the windows of the luma; of RGB, that is PSNR's. The frames have one format and one size,
// which holds a window.
double of_luma(const Frame& reference, const Frame& test);

// Infinite for an SSIM of 1.
double decibels(double ssim);

}  // namespace vdmcheck::ssim
