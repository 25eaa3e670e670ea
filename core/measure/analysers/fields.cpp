#include "measure/analysers/fields.h"

#include <utility>

#include "measure/analysers/keep_worse.h"

namespace vdmcheck {
namespace {

template <class T>
void interpolate_lines(const Frame& frame, int plane, int field, Frame& picture) {
  const auto [width, height] = frame.plane_size(plane);
  for (int y = 0; y < height; ++y) {
    const bool is_kept = y % 2 == field || height == 1;
    const T* above = frame.row<T>(plane, is_kept ? y : y > 0 ? y - 1 : y + 1);
    const T* below = is_kept || y + 1 == height ? above : frame.row<T>(plane, y + 1);
    T* line = picture.row<T>(plane, y);
    for (int x = 0; x < width; ++x) line[x] = static_cast<T>((above[x] + below[x] + 1) / 2);
  }
}

class FieldModel final : public VisionModel {
 public:
  FieldModel(std::unique_ptr<VisionModel> model, Scans scans, std::function<bool(int)> maps_wanted)
      : model_(std::move(model)), scans_(scans), maps_wanted_(std::move(maps_wanted)) {}

  void push(const Frame& reference, const Frame& test) override {
    for (const int turn : {0, 1}) {
      model_->push(shown(reference, scans_.reference, turn, pictures_[0]),
                   shown(test, scans_.test, turn, pictures_[1]));
      if (turn == 0 && maps_wanted_ && maps_wanted_(index_)) first_maps_ = model_->read_maps();
    }
    ++index_;
  }

  JndMaps read_maps() override {
    JndMaps maps = model_->read_maps();
    keep_worse(maps, first_maps_);
    return maps;
  }

  std::vector<StagePlane> read_stages() override { return model_->read_stages(); }

  std::vector<FrameSummary> read_summaries() override {
    const std::vector<FrameSummary> fields = model_->read_summaries();
    std::vector<FrameSummary> frames;
    for (size_t i = 0; i + 1 < fields.size(); i += 2)
      keep_worse(frames.emplace_back(fields[i]), fields[i + 1]);
    return frames;
  }

 private:
  static const Frame& shown(const Frame& frame, Scan scan, int turn, Frame& picture) {
    if (scan == Scan::progressive) return frame;
    interpolate_field(frame, scan == Scan::top_first ? turn : 1 - turn, picture);
    return picture;
  }

  std::unique_ptr<VisionModel> model_;
  Scans scans_;
  std::function<bool(int)> maps_wanted_;
  std::array<Frame, kSides> pictures_;
  JndMaps first_maps_;
  int index_ = 0;
};

}  // namespace

void interpolate_field(const Frame& frame, int field, Frame& picture) {
  picture.reshape(frame.size(), frame.format());
  for (int plane = 0; plane < frame.format().plane_count(); ++plane) {
    if (frame.format().bit_depth > 8) {
      interpolate_lines<uint16_t>(frame, plane, field, picture);
    } else {
      interpolate_lines<uint8_t>(frame, plane, field, picture);
    }
  }
}

std::unique_ptr<VisionModel> by_fields(std::unique_ptr<VisionModel> model, Scans scans,
                                       std::function<bool(int frame)> maps_wanted) {
  return std::make_unique<FieldModel>(std::move(model), scans, std::move(maps_wanted));
}

}  // namespace vdmcheck
