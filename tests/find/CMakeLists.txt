vdmcheck_test(find SOURCES search_test.cpp LIBRARIES vdmcheck_find)
vdmcheck_python_test(find command PROGRAMS cjpeg ffmpeg x264)
