#include "measure/measure.h"

#include "measure/file_meter.h"
#include "measure/thread_limit.h"

namespace vdmcheck {

bool PairSpec::has_pipe() const {
  return !can_be_read_again(reference.path) || !can_be_read_again(test.path);
}

Measurement measure(const Input& reference, const Input& test, const MeasureOptions& options) {
  validate(options);
  return with_threads(options.threads, [&] {
    FileMeter meter(reference, test, options);
    meter.start();
    meter.pair().reader().for_each(
        [&](const Frame& first, const Frame& second) { meter.push(first, second); });
    return meter.finish();
  });
}

Measurement describe_pair(const Input& reference, const Input& test, const MeasureOptions& options) {
  validate(options);
  return with_threads(options.threads, [&] {
    FileMeter meter(reference, test, options);
    return without_figures(meter.pair().description(), meter.pair().conditions(), options);
  });
}

}  // namespace vdmcheck
