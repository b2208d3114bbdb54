// Fits the sources to one design: plugs its scheme into the socket, and joins a user's modules,
// which may have been written for an older rtl/, to the project's.
#pragma once

#include "tb/rtl/adapted_rtl.h"

namespace pagewave {

// It is an InputError if the machine needs what a module of the user's lacks.
AdaptedRtl adapt(const RtlSources& sources, const RtlDesign& design);

// Whether a user's module may lack this port of the project's.
bool is_optional_port(std::string_view module, std::string_view port);

}  // namespace pagewave
