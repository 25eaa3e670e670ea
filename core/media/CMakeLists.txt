find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(vdmcheck_lcms2 REQUIRED IMPORTED_TARGET lcms2)
# Headers only: libav.cpp loads the libraries when an input first needs them.
pkg_check_modules(vdmcheck_libav REQUIRED libavformat>=59 libavcodec>=59 libavutil>=57 libswscale>=6)

vdmcheck_library(media
  SOURCES
    byte_stream.cpp clip.cpp container.cpp demuxer.cpp formats.cpp heif.cpp hevc_ending.cpp icc.cpp
    icc_converter.cpp jpeg.cpp lcms.cpp libav.cpp libav_pixels.cpp pfm_writer.cpp planar.cpp png.cpp
    png_writer.cpp presentation.cpp raw.cpp resolve.cpp scale.cpp sequence.cpp size_and_rate.cpp still.cpp
    tags.cpp turning.cpp vector_export.cpp video_writer.cpp y4m.cpp
  PUBLIC vdmcheck_image
  PRIVATE JPEG::JPEG PNG::PNG PkgConfig::vdmcheck_lcms2 ${CMAKE_DL_LIBS})
target_include_directories(vdmcheck_media SYSTEM PRIVATE ${vdmcheck_libav_INCLUDE_DIRS})
