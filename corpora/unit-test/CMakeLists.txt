# An encoder whose unit test measures its frames with vdmcheck::core.
cmake_minimum_required(VERSION 3.22)
project(toy-encoder LANGUAGES CXX)

find_package(vdmcheck REQUIRED)

add_executable(encoder_test encoder_test.cpp encoder.cpp)
target_link_libraries(encoder_test PRIVATE vdmcheck::core)

enable_testing()
add_test(NAME encoder_test COMMAND encoder_test)
