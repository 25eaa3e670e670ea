#include "pair/turning.h"

#include <utility>

#include "base/error.h"
#include "pair/likeness.h"

namespace vdmcheck {
namespace {

std::string_view turn_in_words(Orientation orientation) {
  constexpr std::string_view kWords[] = {"upright",
                                         "mirrored left to right",
                                         "turned by 180 degrees",
                                         "mirrored top to bottom",
                                         "mirrored and turned 90 degrees anticlockwise",
                                         "turned 90 degrees clockwise",
                                         "mirrored and turned 90 degrees clockwise",
                                         "turned 90 degrees anticlockwise"};
  return kWords[static_cast<int>(orientation) - 1];
}

class TurnedSource final : public FilteredSource {
 public:
  TurnedSource(std::unique_ptr<Source> source, Orientation applied, std::string note)
      : FilteredSource(std::move(source)), applied_(applied) {
    description_.size = oriented(description_.size, applied);
    description_.format = oriented(description_.format, applied);
    description_.notes.push_back(std::move(note));
    // Its fields would be columns, or change places.
    if (description_.interlaced() && applied > Orientation::mirror_left_right) {
      throw Error("interlaced video that is {} is not supported", turn_in_words(applied));
    }
  }

  void read(Frame& frame) override {
    if (applied_ == Orientation::upright) return read_source(frame);
    read_source(stored_);
    orient(stored_, applied_, frame);
  }

 private:
  Orientation applied_;
  Frame stored_;
};

}  // namespace

std::unique_ptr<Source> as_displayed(std::unique_ptr<Source> source) {
  const Orientation tag = source->description().orientation.value_or(Orientation::upright);
  if (tag == Orientation::upright) return source;
  return std::make_unique<TurnedSource>(
      std::move(source), tag, fmt::format("was {}, as its orientation tag says.", turn_in_words(tag)));
}

std::unique_ptr<Source> as_stored(std::unique_ptr<Source> source) {
  const Orientation tag = source->description().orientation.value_or(Orientation::upright);
  return std::make_unique<TurnedSource>(
      std::move(source), Orientation::upright,
      fmt::format("is tagged to be shown {}, but was compared as stored: the other input has no such tag, "
                  "and matches only so. A player shows the two differently.",
                  turn_in_words(tag)));
}

bool matches_only_as_stored(const Frame& stored, Orientation orientation, const Frame& partner) {
  const bool fits_stored = stored.size() == partner.size();
  if (fits_stored != (oriented(stored.size(), orientation) == partner.size())) return fits_stored;
  Frame shown;
  orient(stored, orientation, shown);
  constexpr double kRounding = 1e-9;
  const std::vector<double> wanted = thumbnail_of(partner);
  return 2 * unlikeness(thumbnail_of(stored), wanted) + kRounding < unlikeness(thumbnail_of(shown), wanted);
}

}  // namespace vdmcheck
