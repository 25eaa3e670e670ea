// The boxes are those of ISO/IEC 14496-12, and the properties those of ISO/IEC 23008-12, 6.5.

#include "media/heif.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "base/error.h"
#include "media/formats.h"
#include "media/numbers.h"

namespace vdmcheck {
namespace {

// Reads a box's fields in turn.
class BoxFields {
 public:
  explicit BoxFields(std::string_view bytes) : rest_(bytes) {}

  std::string_view rest() const { return rest_; }

  std::string_view take(uint64_t count) {
    if (count > rest_.size()) throw Error("bad HEIF: truncated, or a box is damaged");
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }
  uint32_t number(size_t bytes) { return unsigned_at(take(bytes), 0, bytes, std::endian::big); }
  // Of a full box, whose flags are skipped.
  uint32_t version() { return number(4) >> 24; }
  double fraction() {
    const auto numerator = static_cast<int32_t>(number(4));
    return numerator / static_cast<double>(number(4));
  }

 private:
  std::string_view rest_;
};

struct Box {
  std::string_view type;
  BoxFields fields;
};

Box take_box(BoxFields& parent) {
  const size_t room = parent.rest().size();
  uint64_t size = parent.number(4);
  const std::string_view type = parent.take(4);
  if (size == 0) {
    size = room;
  } else if (size == 1) {
    size = uint64_t{parent.number(4)} << 32;
    size |= parent.number(4);
  }
  return {type, BoxFields(parent.take(size - (room - parent.rest().size())))};
}

std::vector<Box> boxes_in(BoxFields parent) {
  std::vector<Box> boxes;
  while (!parent.rest().empty()) boxes.push_back(take_box(parent));
  return boxes;
}

BoxFields find_box(BoxFields parent, std::string_view type) {
  while (!parent.rest().empty()) {
    if (const Box box = take_box(parent); box.type == type) return box.fields;
  }
  throw Error("bad HEIF: it has no {} box", type);
}

bool has_picture_brand(ByteStream& stream) {
  constexpr size_t kLongestTypeBox = 1024;
  const std::string_view head = stream.peek(kLongestTypeBox);
  if (head.size() < 8 || head.substr(4, 4) != "ftyp") return false;
  const std::string_view brands = head.substr(0, unsigned_at(head, 0, 4, std::endian::big));
  for (size_t at = 8; at < brands.size(); at += 4) {
    if (const auto brand = brands.substr(at, 4); brand == "mif1" || brand == "avif") return true;
  }
  return false;
}

void require_coded_item(BoxFields items, uint32_t wanted) {
  items.number(items.version() == 0 ? 2 : 4);  // their count
  for (Box& item : boxes_in(items)) {
    if (item.fields.number(item.fields.version() < 3 ? 2 : 4) != wanted) continue;
    item.fields.number(2);  // its protection
    if (const auto type = item.fields.take(4); type == "av01" || type == "hvc1") return;
  }
  throw Error("AVIF or HEIC that is a grid of tiles, or otherwise derived, is not supported; {}",
              kDecodeAdvice);
}

void require_opaque(const std::vector<Box>& properties) {
  for (Box property : properties) {
    if (property.type != "auxC") continue;
    property.fields.version();
    const std::string_view role = property.fields.rest();
    if (role.starts_with("urn:mpeg:mpegB:cicp:systems:auxiliary:alpha") ||
        role.starts_with("urn:mpeg:hevc:2015:auxid:1")) {
      throw Error("AVIF or HEIC with transparency is not supported; {}", kDecodeAdvice);
    }
  }
}

// Those of `all` that an ipma box gives to the item.
std::vector<Box> item_properties(BoxFields links, const std::vector<Box>& all, uint32_t wanted) {
  const uint32_t version_and_flags = links.number(4);
  const size_t item_bytes = version_and_flags >> 24 == 0 ? 2 : 4;
  const size_t index_bytes = version_and_flags & 1 ? 2 : 1;
  const uint32_t essential_bit = 1U << (8 * index_bytes - 1);
  std::vector<Box> found;
  for (uint32_t items = links.number(4); items > 0; --items) {
    const uint32_t item = links.number(item_bytes);
    for (uint32_t count = links.number(1); count > 0; --count) {
      const uint32_t index = links.number(index_bytes) & ~essential_bit;
      if (index > all.size()) throw Error("bad HEIF: a property is missing");
      if (item == wanted && index > 0) found.push_back(all[index - 1]);
    }
  }
  return found;
}

std::optional<BoxFields> find_property(const std::vector<Box>& properties, std::string_view type) {
  const auto found = std::ranges::find(properties, type, &Box::type);
  return found == properties.end() ? std::nullopt : std::optional(found->fields);
}

void read_colour_box(BoxFields colour, Presentation& presentation) {
  const std::string_view kind = colour.take(4);
  if (kind == "prof" || kind == "rICC") presentation.icc_profile = colour.rest();
  if (kind != "nclx") return;
  const auto code = [&](uint32_t count) {
    const uint32_t value = colour.number(2);
    if (value >= count) throw Error("colour code {} of ITU-T H.273 is not supported", value);
    return value;
  };
  presentation.primaries = static_cast<AVColorPrimaries>(code(AVCOL_PRI_NB));
  presentation.transfer = static_cast<AVColorTransferCharacteristic>(code(AVCOL_TRC_NB));
  presentation.matrix = static_cast<AVColorSpace>(code(AVCOL_SPC_NB));
  presentation.full_range = colour.number(1) >> 7 != 0;
}

// What lies before and after an aperture whose centre is `offset` from that of the picture.
std::pair<size_t, size_t> aperture_margins(double whole, double shown, double offset) {
  const double before = (whole - shown) / 2 + offset;
  const double after = whole - shown - before;
  if (!(shown >= 1 && before >= 0 && after >= 0) || before != std::floor(before) ||
      after != std::floor(after))
    throw Error("bad HEIF: its clean aperture is not of whole pixels within the picture");
  return {static_cast<size_t>(before), static_cast<size_t>(after)};
}

Crop heif_crop(const std::vector<Box>& properties) {
  auto aperture = find_property(properties, "clap");
  if (!aperture) return {};
  BoxFields extent = find_property(properties, "ispe").value_or(BoxFields(""));
  extent.version();
  const double width = aperture->fraction();
  const double height = aperture->fraction();
  const auto [left, right] = aperture_margins(extent.number(4), width, aperture->fraction());
  const auto [top, bottom] = aperture_margins(extent.number(4), height, aperture->fraction());
  return {top, bottom, left, right};
}

// The turn comes before the mirror: ISO/IEC 23000-22, 7.3.6.7.
std::optional<Orientation> heif_orientation(const std::vector<Box>& properties) {
  using enum Orientation;
  // Rows: quarter turns anticlockwise. Columns: no mirror, top to bottom, left to right.
  constexpr Orientation kResults[4][3] = {{upright, mirror_top_bottom, mirror_left_right},
                                          {turn_270, transpose, transverse},
                                          {turn_180, mirror_left_right, mirror_top_bottom},
                                          {turn_90, transverse, transpose}};
  auto turn = find_property(properties, "irot");
  auto mirror = find_property(properties, "imir");
  if (!turn && !mirror) return std::nullopt;
  return kResults[turn ? turn->number(1) & 3 : 0][mirror ? 1 + (mirror->number(1) & 1) : 0];
}

}  // namespace

std::optional<Presentation> heif_presentation(ByteStream& stream) {
  if (!has_picture_brand(stream)) return std::nullopt;
  BoxFields meta = find_box(BoxFields(stream.peek_all()), "meta");
  meta.version();
  BoxFields primary = find_box(meta, "pitm");
  const uint32_t item = primary.number(primary.version() == 0 ? 2 : 4);
  require_coded_item(find_box(meta, "iinf"), item);

  const BoxFields store = find_box(meta, "iprp");
  const std::vector<Box> all = boxes_in(find_box(store, "ipco"));
  require_opaque(all);
  std::vector<Box> properties;
  for (const Box& box : boxes_in(store)) {
    if (box.type == "ipma")
      std::ranges::copy(item_properties(box.fields, all, item), std::back_inserter(properties));
  }
  Presentation presentation{.crop = heif_crop(properties), .orientation = heif_orientation(properties)};
  for (const Box& property : properties) {
    if (property.type == "colr") read_colour_box(property.fields, presentation);
  }
  return presentation;
}

}  // namespace vdmcheck
