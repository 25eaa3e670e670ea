vdmcheck_test(explore SOURCES artefacts_test.cpp LIBRARIES vdmcheck_explore test_vision_support)
vdmcheck_python_test(explore server SLOW PROGRAMS ffmpeg x264)
vdmcheck_python_test(explore page SLOW MODULES PIL selenium PROGRAMS chromium chromedriver ffmpeg x264)
