// What Verilator does for the user's files and not for the project's: warn, and trace.
#pragma once

#include "tb/rtl/rtl_design.h"

namespace pagewave {

// A Verilator configuration file that turns tracing off in the project's own modules.
std::string tracing_rules(const RtlSources& sources);

// Prints those of Verilator's warnings that are about the user's files, each once in a process.
void show_users_warnings(const RtlSources& sources, std::string_view verilator_output);

// False if they may look at the time, draw random numbers or print, with $time and the like.
bool depends_only_on_signals(const RtlSources& sources);

}  // namespace pagewave
