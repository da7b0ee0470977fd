cmake_minimum_required(VERSION 3.13)
project(bgemix_example LANGUAGES CXX)

find_package(bgemix 0.9 REQUIRED)

add_executable(fit_table fit_table.cpp)
target_compile_features(fit_table PRIVATE cxx_std_17)
target_link_libraries(fit_table PRIVATE bgemix::bgemix)

# The same program, with no libbgemix.so to find at run time.
add_executable(fit_table_static fit_table.cpp)
target_compile_features(fit_table_static PRIVATE cxx_std_17)
target_link_libraries(fit_table_static PRIVATE bgemix::static)
