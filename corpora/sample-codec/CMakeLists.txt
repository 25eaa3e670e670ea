# A codec project with a quality gate. FFmpeg's libx264 and cjpeg stand in for its own encoders, which it
# would name with $<TARGET_FILE:...>.
cmake_minimum_required(VERSION 3.22)
project(sample-codec LANGUAGES NONE)

# These stand in for changes to the encoders' code. The baselines are of the defaults.
set(SAMPLE_X264 "threads=1" CACHE STRING "x264's parameters, with colons between them")
set(SAMPLE_CRF 26 CACHE STRING "x264's constant rate factor")
set(SAMPLE_JPEG_QUALITY 80 CACHE STRING "cjpeg's quality")

find_package(vdmcheck REQUIRED)
find_program(FFMPEG ffmpeg REQUIRED)
find_program(CJPEG cjpeg REQUIRED)
include(Clips.cmake)

enable_testing()
vdmcheck_add_suite(quality.toml
  VARS ffmpeg=${FFMPEG} crf=${SAMPLE_CRF} x264=${SAMPLE_X264} clips=${CMAKE_CURRENT_BINARY_DIR}
  DEPENDS clips)
vdmcheck_add_suite(stills.toml
  VARS cjpeg=${CJPEG} quality=${SAMPLE_JPEG_QUALITY} clips=${CMAKE_CURRENT_BINARY_DIR}
  DEPENDS clips)
