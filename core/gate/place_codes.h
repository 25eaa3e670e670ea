#pragma once

#include <string>
#include <string_view>

#include "gate/gate.h"

// A baseline keeps each place of each frame as one character, 0-9, A-Z then a-z. The nth, from 0, says that
// the place's JND is at most (1.1^n - 1) / 2; 'z' stands for all that are higher. A space parts the rows.
// The readings of the artefact probes are kept in the same way.

namespace vdmcheck {

// The columns and rows of places, and the pixels of one.
Size place_layout(Size picture);
Place place_area(int place, Size picture);

// The highest values that have these codes, which are valid.
std::vector<float> decode_levels(std::string_view codes);

std::string encode_places(const Places& places, Size picture);

// Whether encode_places() could have made it.
bool are_place_codes(std::string_view codes, Size picture);

// The highest JNDs that have these codes, for which are_place_codes() holds.
Places decode_places(std::string_view codes);

ProbeCodes encode_probes(const std::vector<artefact::Span>& spans, Size picture);
bool are_probe_codes(const ProbeCodes& codes, Size picture, size_t frames);
// The codes keep neither the frame within a span nor the pixels within a place.
std::vector<artefact::Span> decode_probes(const ProbeCodes& codes);

struct PlaceFailure {
  Check check;     // of the place that is furthest past its tolerance
  int places = 0;  // how many failed, over all frames
  int frames = 0;
};

// Holds every place of every frame to its own record. The two have one size and length.
std::optional<PlaceFailure> check_places(const Measurement& measurement, const Record& recorded,
                                         Tolerance tolerance);

}  // namespace vdmcheck
