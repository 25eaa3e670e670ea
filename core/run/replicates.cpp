#include "run/replicates.h"

#include <map>

#include "base/error.h"
#include "gate/place_codes.h"
#include "pair/open.h"
#include "pair/scans.h"

namespace vdmcheck {

VariantSource variant_source(const Job& job) {
  const PairSpec& pair = job.pair;
  const ClipPair clips = open_pair(pair.reference, pair.test, pair.options.scale);
  return {pair.reference.path, clips.reference.description().raw,
          resolve_scans(clips, pair.reference.declared, pair.test.declared).interlaced()};
}

VariantFiles::VariantFiles(std::span<const Wanted> wanted) {
  // In one order, so that two runs cannot each wait for the other.
  std::map<std::filesystem::path, Wanted> by_folder;
  for (const Wanted& one : wanted) by_folder.emplace(one.job->commands.reference.parent_path(), one);
  for (const auto& [folder, one] : by_folder) {
    make_folder(folder.parent_path());
    locks_.push_back(std::make_unique<FileLock>(folder));
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
    make_folder(folders_.emplace_back(folder));
    write_variant(*one.source, variation_of(one.job->replicate), folder);
  }
}

VariantFiles::~VariantFiles() {
  std::error_code ignored;
  for (const std::filesystem::path& folder : folders_) std::filesystem::remove_all(folder, ignored);
}

Replicate replicate_of(const Job& job, const CaseResult& result, const Measurement& original) {
  if (!result.assessment) throw Error("in replicate {}, {}", job.replicate + 1, result.error);
  const Measurement& measurement = result.assessment->measurement;
  // Faint noise may vanish from both encodes alike.
  constexpr double kMostDecibelsLost = 3;
  const auto psnr_of = [](const Measurement& one) {
    return one.metrics.get(Metric::psnr_y_mean).value_or(0);
  };
  if (measurement.test_hash == original.test_hash &&
      psnr_of(measurement) < psnr_of(original) - kMostDecibelsLost) {
    throw Error("{}: the commands gave the clip's own pictures for replicate {}, so they did not read {}",
                job.entry->origin, job.replicate + 1, job.commands.reference.string());
  }
  Replicate replicate{measurement.metrics, measurement.test_hash, measurement.encode_hash};
  if (measurement.probes.empty()) return replicate;
  // As stored figures have them, so that a resumed run finds the same.
  const Size size = measurement.viewing.reference.size;
  replicate.probes = decode_probes(encode_probes(measurement.probes, size));
  if (variation_of(job.replicate).is_mirrored) {
    for (artefact::Span& span : replicate.probes) artefact::mirror(span, size);
  }
  return replicate;
}

}  // namespace vdmcheck
