#include "media/variant/variant.h"

#include <cctype>
#include <fstream>
#include <vector>

#include "base/error.h"
#include "base/files.h"
#include "media/formats.h"
#include "media/naming.h"
#include "media/video/libav_pixels.h"
#include "media/video/planar.h"
#include "media/video/sequence.h"

namespace vdmcheck {
namespace {

namespace fs = std::filesystem;

enum class Format { y4m, raw, png, netpbm };

std::vector<fs::path> files_of(const VariantSource& source) {
  return is_sequence(source.path) ? sequence_files(source.path) : std::vector{source.path};
}

std::optional<Format> format_of(const fs::path& file, const VariantSource& source) {
  if (!fs::is_regular_file(file)) return std::nullopt;
  if (source.raw) return Format::raw;
  ByteStream stream(file);
  const std::string_view head = stream.peek(kY4mSignature.size());
  if (head.starts_with(kY4mSignature)) return Format::y4m;
  if (head.starts_with(kPngSignature)) return Format::png;
  const bool is_netpbm = head.size() > 2 && head[0] == 'P' &&
                         std::isspace(static_cast<uint8_t>(head[2])) != 0 &&
                         std::string_view("23567").find(head[1]) != std::string_view::npos;
  return is_netpbm ? std::optional(Format::netpbm) : std::nullopt;
}

struct FrameLayout {
  int64_t bytes = 0;
  std::vector<SampleGrid> grids;
};

FrameLayout planar_layout(Size size, PixelFormat format) {
  FrameLayout layout;
  for (int plane = 0; plane < format.plane_count(); ++plane) {
    SampleGrid grid = SampleGrid::of_pixels(format.plane_size(size, plane), format.bytes_per_sample());
    grid.offset = layout.bytes;
    if (plane == 0) grid.step = {1 << format.chroma_shift_x, 1 << format.chroma_shift_y};
    layout.bytes += grid.size.area() * format.bytes_per_sample();
    layout.grids.push_back(grid);
  }
  return layout;
}

FrameLayout raw_layout(const RawFormat& raw) {
  if (const auto planar = find_planar_format(raw.pix_fmt == "yv12" ? "yuv420p" : raw.pix_fmt))
    return planar_layout(raw.size, *planar);
  const PixelLayout packed(raw.pix_fmt);
  return {packed.packed_bytes(raw.size), packed.sample_grids(raw.size)};
}

FrameLayout y4m_layout(const fs::path& file) {
  const auto source = open_y4m(ByteStream(file), {.scan = Scan::progressive});
  return planar_layout(source->description().size, source->description().format);
}

void write_video(const fs::path& file, const VariantSource& source, Variation variation,
                 const fs::path& copy) {
  const FrameLayout layout = source.raw ? raw_layout(*source.raw) : y4m_layout(file);
  ByteStream stream(file);
  std::ofstream out(copy, std::ios::binary);
  const auto copy_line = [&] {
    if (!source.raw) out << take_y4m_line(stream) << '\n';
  };
  std::vector<uint8_t> frame(layout.bytes);
  copy_line();
  while (!stream.at_end()) {
    copy_line();
    read_whole_frame(stream, frame);
    std::vector<uint8_t> varied = frame;
    for (const SampleGrid& grid : layout.grids) vary_samples(grid, variation, frame, varied);
    out.write(reinterpret_cast<const char*>(varied.data()), std::ssize(varied));
  }
  if (!out.flush()) throw Error("cannot write {}: {}", copy.string(), std::generic_category().message(errno));
}

}  // namespace

bool can_be_varied(const VariantSource& source) {
  return format_of(files_of(source).front(), source).has_value();
}

void write_variant(const VariantSource& source, Variation variation, const fs::path& folder) {
  if (source.is_interlaced) variation.down *= 2;
  for (const fs::path& file : files_of(source)) {
    naming(file.string(), [&] {
      const std::optional<Format> format = format_of(file, source);
      const fs::path copy = folder / file.filename();
      if (!format)
        throw Error("replicates need a reference that is y4m, raw video, PNG or PNM; convert it first");
      if (format == Format::y4m || format == Format::raw) return write_video(file, source, variation, copy);
      write_file(copy, (format == Format::png ? png_variant : netpbm_variant)(read_file(file), variation));
    });
  }
}

}  // namespace vdmcheck
