#include "measure/conditions.h"

#include <fmt/core.h>

#include <cmath>

#include "base/error.h"

namespace vdmcheck {
namespace {

using Notes = std::vector<std::string>;

std::string transfer_text(const Colour& colour) {
  if (colour.transfer == Transfer::gamma) return fmt::format("gamma {:g}", colour.gamma);
  return std::string(to_string(colour.transfer));
}

void note_profile(const Side& side, const ResolvedSignal& resolved, Notes& notes) {
  if (const IccProfile* profile = resolved.signal.colour.profile) {
    notes.push_back(fmt::format(
        "{} was shown through {} colour profile '{}', within BT.2020's gamut.", side.name,
        resolved.origins.primaries == Origin::partner ? "the other side's" : "its", profile->name));
  }
  if (const Inks inks = side.description.inks; inks != Inks::none) {
    notes.push_back(
        fmt::format("{} is CMYK, and was converted to sRGB {}.", side.name,
                    inks == Inks::by_profile ? "by its profile" : "by formula, having no profile"));
  }
}

void check_inks(const Side& side, const Side& partner) {
  if (side.description.inks != Inks::by_formula || partner.description.inks != Inks::by_profile) return;
  throw Error("{} is CMYK without the profile that {} has, so equal inks would differ in colour", side.name,
              partner.name);
}

void note_side(const Side& side, const ResolvedSignal& resolved, const Side& partner, Notes& notes) {
  const auto& [signal, origins] = resolved;
  notes.insert(notes.end(), side.description.notes.begin(), side.description.notes.end());
  note_profile(side, resolved, notes);
  if (side.description.format_assumed) {
    notes.push_back(fmt::format("{} has no declared pixel format, and was read as {}.", side.name,
                                to_string(signal.format)));
  }
  if (signal.format.family != ColourFamily::ycbcr) return;
  if (origins.range == Origin::partner && signal.colour.range == Range::full) {
    notes.push_back(
        fmt::format("{} has no range tag, and was taken as full range, like {}.", side.name, partner.name));
  }
  // A wrong matrix on both sides nearly cancels; on one side it does not.
  if (origins.matrix == Origin::assumed && partner.description.format.family == ColourFamily::rgb) {
    notes.push_back(fmt::format("{} has no matrix tag, and was taken as {}.", side.name,
                                to_string(signal.colour.matrix)));
  }
}

void note_conflicts(const ResolvedSignal& reference, const ResolvedSignal& test, Notes& notes) {
  const auto compare = [&](std::string_view what, Origin ColourOrigins::*origin, std::string_view a,
                           std::string_view b) {
    if (a == b) return;
    if (reference.origins.*origin == Origin::tagged && test.origins.*origin == Origin::tagged) {
      notes.push_back(fmt::format(
          "The reference's {} tag is {} and the test's is {}; each was shown as tagged.", what, a, b));
    } else {
      notes.push_back(
          fmt::format("The reference was shown with the {} {} and the test with {}.", what, a, b));
    }
  };
  const Colour& a = reference.signal.colour;
  const Colour& b = test.signal.colour;
  const ColourFamily family = reference.signal.format.family;
  if (family == test.signal.format.family) {
    if (family == ColourFamily::ycbcr)
      compare("matrix", &ColourOrigins::matrix, to_string(a.matrix), to_string(b.matrix));
    compare("range", &ColourOrigins::range, to_string(a.range), to_string(b.range));
  }
  if (a.profile != b.profile) {
    notes.emplace_back(
        "The two sides have different colour profiles; each was shown by its own, which PSNR ignores.");
    return;
  }
  compare("primaries", &ColourOrigins::primaries, to_string(a.primaries), to_string(b.primaries));
  compare("transfer", &ColourOrigins::transfer, transfer_text(a), transfer_text(b));
}

void note_rate(const Description& test, ResolvedRate rate, Notes& notes) {
  // More than a container's rounding, or than 30 against 29.97.
  constexpr double kNotableShare = 0.01;
  const double used = rate.frames_per_second;
  const double tests = test.frames_per_second.value_or(used);
  if (rate.origin == Origin::assumed) {
    notes.push_back(fmt::format("Neither input has a frame rate; {:g} a second was assumed.", used));
  } else if (rate.origin == Origin::tagged && std::abs(tests / used - 1) > kNotableShare) {
    notes.push_back(fmt::format("The test has {:g} frames a second; the reference's {:g} was used for both.",
                                tests, used));
  }
}

}  // namespace

void resolve_display(const MeasureOptions& options, Measurement& result) {
  Viewing& viewing = result.viewing;
  viewing.display = options.display;
  if (!options.display_is_default) return;
  if (!is_hdr(viewing.reference.colour.transfer) && !is_hdr(viewing.test.colour.transfer)) return;
  viewing.display = find_display("hdr");
  result.notes.emplace_back("The input is HDR and no display was chosen, so the display is 'hdr'.");
}

void resolve_conditions(const PairDescription& pair, Measurement& result) {
  const bool still = pair.extent == Extent::still;
  const Description& first = pair.reference.description;
  const Description& second = pair.test.description;
  const ResolvedSignal reference = resolve_colour(first, second, still);
  const ResolvedSignal test = resolve_colour(second, first, still);
  result.viewing.reference = reference.signal;
  result.viewing.test = test.signal;
  result.reference_origins = reference.origins;
  result.test_origins = test.origins;
  note_side(pair.reference, reference, pair.test, result.notes);
  note_side(pair.test, test, pair.reference, result.notes);
  note_conflicts(reference, test, result.notes);
  check_inks(pair.reference, pair.test);
  check_inks(pair.test, pair.reference);
  if (still) return;

  const ResolvedRate rate = resolve_rate(pair.declared_rate, first, second);
  result.viewing.frames_per_second = rate.frames_per_second;
  result.rate_origin = rate.origin;
  note_rate(second, rate, result.notes);
}

}  // namespace vdmcheck
