// Fits the sources to one design: plugs its scheme into the socket, and joins a user's modules,
// which may have been written for an older rtl/, to the project's.
#pragma once

#include <set>

#include "tb/rtl/rtl_design.h"

namespace pagewave {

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

// It is an InputError if the machine needs what a module of the user's lacks.
AdaptedRtl adapt(const RtlSources& sources, const RtlDesign& design);

// It notes each other file of the folder on standard error, since one may only be misnamed.
std::vector<std::string> users_files_in_use(const RtlSources& sources, const AdaptedRtl& rtl);

// Whether a user's module may lack this port of the project's.
bool is_optional_port(std::string_view module, std::string_view port);

}  // namespace pagewave
