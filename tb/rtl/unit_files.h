// Gathers a user's translation_unit, and the course's own modules under it.
#pragma once

#include "tb/rtl/rtl_design.h"

namespace pagewave {

using VerilogFiles = std::map<std::string, std::string>;  // name and text

// Takes those files out of `theirs`, and returns them with the socket and an mmu.sv to hold them.
// Nothing, if there is no unit. A module that has the name of one of ours gets a _ after it.
VerilogFiles take_unit_files(const std::string& folder, VerilogFiles& theirs);

// A tool's message, with such files under the names that the user gave them.
std::string with_users_file_names(std::string_view message);

// Whether a file that is named after one of our modules has ports that are mostly not its.
bool has_other_ports(std::string_view module, std::string_view text);

// What to tell the user whose modules have ports of their own.
std::string offer_of_wrapper(const std::string& folder);

}  // namespace pagewave
