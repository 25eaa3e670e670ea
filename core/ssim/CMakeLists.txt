vdmcheck_library(ssim SOURCES ssim.cpp PUBLIC vdmcheck_image PRIVATE hwy::hwy)
