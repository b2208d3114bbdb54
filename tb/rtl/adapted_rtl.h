// The files of one design: which of them it uses, and in what order they are compiled.
#pragma once

#include <set>

#include "tb/rtl/rtl_design.h"

namespace pagewave {

constexpr const char* kDefinesFile = "pagewave_defines.sv";

std::string stem_of(const std::string& file);
// The module in the socket, or nothing.
std::string scheme_of(const RtlDesign& design);

struct AdaptedRtl {
  RtlDesign design;                          // without the parameters that its top lacks
  std::map<std::string, std::string> files;  // name and text
  std::set<std::string> users_files;
  std::set<std::string_view> missing_ports;  // that a module of the user's does without

  // The files that the design uses.
  std::set<std::string> used_files() const;
  // The names of the files to compile, packages first.
  std::vector<std::string> compile_order() const;
  // Writes every file, and returns compile_order().
  std::vector<std::string> write_to(const std::filesystem::path& folder) const;
};

// It notes each other file of the folder on standard error, since one may only be misnamed.
std::vector<std::string> users_files_in_use(const RtlSources& sources, const AdaptedRtl& rtl);

}  // namespace pagewave
