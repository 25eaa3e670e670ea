#include "pair/scans.h"

#include "base/error.h"

namespace vdmcheck {

std::string_view describe(Scan scan) {
  if (scan == Scan::progressive) return "progressive";
  return scan == Scan::top_first ? "interlaced, top field first" : "interlaced, bottom field first";
}

Scans resolve_scans(const ClipPair& clips, const Declared& reference, const Declared& test) {
  const std::optional<Scan> first = reference.scan ? reference.scan : clips.reference.description().scan;
  const std::optional<Scan> second = test.scan ? test.scan : clips.test.description().scan;
  const Scans scans{first.value_or(second.value_or(Scan::progressive)),
                    second.value_or(first.value_or(Scan::progressive))};
  if (scans.reference != scans.test && !(reference.scan && test.scan)) {
    throw Error(
        "the scan types differ: {} is {}, and {} is {}; declare both with --scan progressive|tff|bff (in a "
        "suite, scan)",
        clips.reference.name(), describe(scans.reference), clips.test.name(), describe(scans.test));
  }
  const Description& scaled = clips.test.description();
  if (const auto from = scaled.scaled_from;
      from && from->height != scaled.size.height && scans.test != Scan::progressive) {
    throw Error("{}: it is interlaced, and scaling its {} lines to {} would mix its fields",
                clips.test.name(), from->height, scaled.size.height);
  }
  return scans;
}

}  // namespace vdmcheck
