// Fits a vision model's constants to human data. `run` builds and starts it.

#include <malloc.h>

#include <cstdio>
#include <exception>
#include <string_view>

#include "calibrate/models.h"

int main(int argc, char** argv) {
  using namespace vdmcheck::calibrate;
  const std::string_view model = argc == 6 ? argv[4] : "";
  const std::string_view mode = argc == 6 ? argv[5] : "";
  if ((model != "jnd" && model != "jnd3" && model != "vdm") || (mode != "fit" && mode != "report")) {
    std::fputs("usage: calibrate DATA_FOLDER REBUILT_FOLDER SOURCE_FOLDER jnd|jnd3|vdm fit|report\n", stderr);
    return 2;
  }
  // A model is made for each viewing. Keeping its memory saves more than half of the time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  try {
    const auto calibrate = model == "jnd" ? calibrate_jnd : model == "jnd3" ? calibrate_jnd3 : calibrate_vdm;
    calibrate({argv[1], argv[2], argv[3]}, mode == "fit" ? Mode::fit : Mode::report);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "calibrate: %s\n", error.what());
    return 2;
  }
}
