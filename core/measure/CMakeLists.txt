pkg_check_modules(vdmcheck_xxhash REQUIRED IMPORTED_TARGET libxxhash)

vdmcheck_library(measure
  SOURCES
    analyses.cpp backend.cpp capabilities.cpp clip_motion.cpp code_values.cpp colour_managed.cpp
    encoder_analyser.cpp fields.cpp file_meter.cpp grounds.cpp measure.cpp meter.cpp metrics.cpp models.cpp motion_analyser.cpp
    probe_analyser.cpp psnr_analyser.cpp sample_hash.cpp srgb.cpp ssim_analyser.cpp viewing_notes.cpp
    together.cpp vision_analyser.cpp worse.cpp
  PUBLIC vdmcheck_device vdmcheck_pair vdmcheck_vision vdmcheck_motion vdmcheck_artefact
  PRIVATE vdmcheck_gl vdmcheck_psnr vdmcheck_ssim vdmcheck_jnd2 vdmcheck_vdm PkgConfig::vdmcheck_xxhash TBB::tbb)
