// What is done for the user's files and not for the project's: list, warn, and trace.
#pragma once

#include "tb/rtl/adapter.h"

namespace pagewave {

// It notes each other file of the folder on standard error, since one may only be misnamed.
std::vector<std::string> users_files_in_use(const RtlSources& sources, const AdaptedRtl& rtl);

// A Verilator configuration file that turns tracing off in the project's own modules.
std::string tracing_rules(const RtlSources& sources);

// Prints those of Verilator's warnings that are about the user's files, each once in a process.
void show_users_warnings(const RtlSources& sources, std::string_view verilator_output);

}  // namespace pagewave
