find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(LCMS2 REQUIRED IMPORTED_TARGET lcms2)
# Headers only: libav.cpp loads the libraries when an input first needs them.
pkg_check_modules(LIBAV REQUIRED libavformat>=59 libavcodec>=59 libavutil>=57 libswscale>=6)

vdmcheck_library(media
  SOURCES
    byte_stream.cpp clip.cpp container.cpp demuxer.cpp icc.cpp input.cpp jpeg.cpp libav.cpp libav_pixels.cpp
    pfm_writer.cpp planar.cpp png.cpp png_writer.cpp raw.cpp resolve.cpp tags.cpp vector_export.cpp y4m.cpp
    hevc_ending.cpp libav_orientation.cpp scale.cpp sequence.cpp turning.cpp
    icc_converter.cpp lcms.cpp still.cpp video_writer.cpp
  PUBLIC vdmcheck_image
  PRIVATE JPEG::JPEG PNG::PNG PkgConfig::LCMS2 ${CMAKE_DL_LIBS})
target_include_directories(vdmcheck_media SYSTEM PRIVATE ${LIBAV_INCLUDE_DIRS})
