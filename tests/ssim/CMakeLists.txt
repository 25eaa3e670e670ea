find_package(hwy REQUIRED)

vdmcheck_test(ssim SOURCES ssim_test.cpp LIBRARIES vdmcheck_ssim hwy::hwy)
