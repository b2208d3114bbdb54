cmake_minimum_required(VERSION 3.21)
project(my-pagewave LANGUAGES CXX)

if(NOT TARGET pagewave::main)
  find_package(pagewave REQUIRED)
endif()

add_executable(my-pagewave lifo.cpp)
target_link_libraries(my-pagewave PRIVATE pagewave::main)
