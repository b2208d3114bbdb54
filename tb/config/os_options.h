// The part of the option table that docs/processes.md covers.
#pragma once

#include "tb/config/options.h"

namespace pagewave {

std::vector<Option> process_options();
std::vector<Option> buffering_options();
void refuse_os_misfits(const OsConfig& config);

}  // namespace pagewave
