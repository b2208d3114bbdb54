# What the libraries link to. It is installed, so that find_package(pagewave) finds the same.
include(${CMAKE_CURRENT_LIST_DIR}/FindSystemC.cmake)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(LibArchive REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
