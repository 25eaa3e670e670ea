#include "media/libav.h"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "base/error.h"

namespace vdmcheck {
namespace {

thread_local LibavErrors* listener = nullptr;

Libav load_libav() {
  // libavformat brings in the libavcodec and libavutil that it was built with, and dlsym searches all three.
  // It is never unloaded.
  void* library = dlopen("libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR), RTLD_LAZY | RTLD_LOCAL);
  if (!library) throw Error("FFmpeg's libraries are needed, and cannot be loaded: {}", dlerror());
  Libav table;
#define VDMCHECK_LIBAV_FIND(name) find_function(library, #name, table.name);
  VDMCHECK_LIBAV_FUNCTIONS(VDMCHECK_LIBAV_FIND)
#undef VDMCHECK_LIBAV_FIND
  table.av_log_set_callback(LibavErrors::on_log);
  return table;
}

}  // namespace

void* find_symbol(void* library, const char* name) {
  void* symbol = dlsym(library, name);
  if (!symbol) throw Error("FFmpeg's libraries lack {}", name);
  return symbol;
}

const Libav& libav() {
  static const Libav table = load_libav();
  return table;
}

void LibavFree::operator()(AVIOContext* io) const {
  libav().av_free(io->buffer);
  libav().avio_context_free(&io);
}

LibavErrors::LibavErrors(const AVFormatContext* only_from)
    : only_from_(only_from), outer_(std::exchange(listener, this)) {}

LibavErrors::~LibavErrors() {
  listener = outer_;
}

void LibavErrors::check(int status, const char* action) const {
  if (!first_.empty()) throw Error("cannot {}: {}", action, first_);
  if (status >= 0) return;
  std::array<char, AV_ERROR_MAX_STRING_SIZE> cause{};
  libav().av_strerror(status, cause.data(), cause.size());
  throw Error("cannot {}: {}", action, cause.data());
}

void LibavErrors::on_log(void* context, int level, const char* format, va_list arguments) {
  constexpr int kSeverityBits = 0xff;  // those above hold a colour
  if ((level & kSeverityBits) > AV_LOG_ERROR || !listener || !listener->first_.empty()) return;
  const AVFormatContext* demuxer = listener->only_from_;
  if (demuxer && context != demuxer && (!context || context != demuxer->priv_data)) return;
  std::array<char, 256> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  const std::string_view line = text.data();
  listener->first_ = line.substr(0, line.find('\n'));
}

std::vector<std::string> libav_video_decoders() {
  std::vector<std::string> names;
  void* position = nullptr;
  while (const AVCodec* codec = libav().av_codec_iterate(&position)) {
    const bool software = !(codec->capabilities & AV_CODEC_CAP_HARDWARE);
    if (codec->type == AVMEDIA_TYPE_VIDEO && software && libav().av_codec_is_decoder(codec)) {
      names.emplace_back(codec->name);
    }
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace vdmcheck
