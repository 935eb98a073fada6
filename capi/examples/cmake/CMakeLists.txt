# cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/transform
cmake_minimum_required(VERSION 3.16)
project(transform CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(polyntt REQUIRED IMPORTED_TARGET polyntt)

add_executable(transform transform.cpp)
target_link_libraries(transform PRIVATE PkgConfig::polyntt)
