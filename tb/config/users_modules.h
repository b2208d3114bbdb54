// Which modules a folder of the user's stands in for.
#pragma once

#include "tb/config/run_config.h"

namespace pagewave {

// For those whose files are not named after them, as in VHDL.
void register_users_modules(const std::string& rtl_dir, std::vector<std::string> modules);

// Whether --rtl-dir has a translation unit, a module of the project's, or this tracker's twin.
bool holds_replacements(const RunConfig& config);

}  // namespace pagewave
