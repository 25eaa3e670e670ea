vdmcheck_test(pair SOURCES resolve_test.cpp LIBRARIES vdmcheck_pair)

set(stills avifdec avifenc cjxl cwebp djxl dwebp heif-convert heif-enc)
vdmcheck_python_test(pair advice PROGRAMS x264 x265 aomenc)
vdmcheck_python_test(pair colour MODULES PIL PROGRAMS cwebp x265)
vdmcheck_python_test(pair decoders MODULES PIL PROGRAMS ${stills} aomdec aomenc vpxdec vpxenc x264 x265)
vdmcheck_python_test(pair stills MODULES PIL PROGRAMS ${stills})
vdmcheck_python_test(pair video PROGRAMS aomdec aomenc x264 x265)
