cmake_minimum_required(VERSION 3.21)
project(tlm-platform LANGUAGES CXX)

if(NOT TARGET pagewave::hw)
  find_package(pagewave REQUIRED)
endif()

add_executable(tlm-platform platform.cpp tlm_mmu.cpp)
target_link_libraries(tlm-platform PRIVATE pagewave::hw)
