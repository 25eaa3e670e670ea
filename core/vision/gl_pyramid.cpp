#include "vision/gl_pyramid.h"

namespace vdmcheck {
namespace {

void filter(gl::Context& context, const gl::Texture& source, std::span<const float> taps, int step,
            float gain, gl::Texture& result) {
  const gl::Format format = result.format();
  const char* layout = format == gl::Format::kR32f    ? "r32f"
                       : format == gl::Format::kRg32f ? "rg32f"
                                                      : "rgba32f";
  context.program("vision/filter.glsl", {{"TAPS", taps}, {"STEP", step}, {"FORMAT", layout}})
      .run(result.size(), {{"source", source}, {"gain", gain}, {"result", result}},
           std::ssize(taps) * std::ssize(taps));
}

}  // namespace

void blur(gl::Context& context, const gl::Texture& source, std::span<const float> taps, gl::Texture& result) {
  filter(context, source, taps, 1, 1, result);
}

void reduce(gl::Context& context, const gl::Texture& fine, Binomial binomial, float gain,
            gl::Texture& coarse) {
  using Taps = std::span<const float>;
  filter(context, fine, binomial == Binomial::three ? Taps(kBinomial3) : Taps(kBinomial5), 2, gain, coarse);
}

void expand(gl::Context& context, const gl::Texture& coarse, gl::Texture& fine) {
  context.program("vision/expand.glsl").run(fine.size(), {{"coarse", coarse}, {"fine", fine}});
}

void resample(gl::Context& context, const gl::Texture& source, gl::Texture& result) {
  const Resampling along(source.size().width, result.size().width);
  const Resampling down(source.size().height, result.size().height);
  context.program("vision/resample.glsl")
      .run(result.size(),
           {{"source", source},
            {"sigma", {static_cast<float>(along.sigma), static_cast<float>(down.sigma)}},
            {"radius", {along.radius, down.radius}},
            {"result", result}},
           gl::Steps{2 * along.radius + 1} * (2 * down.radius + 1));
}

std::vector<Plane<float>> read_planes(const gl::Texture& texture) {
  const std::vector<float> texels = texture.read<float>();
  const Size size = texture.size();
  const size_t channels = texels.size() / size.area();
  std::vector<Plane<float>> planes;
  for (size_t channel = 0; channel < channels; ++channel) {
    Plane<float>& plane = planes.emplace_back(size);
    size_t index = channel;
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x, index += channels) plane.row(y)[x] = texels[index];
    }
  }
  return planes;
}

}  // namespace vdmcheck
