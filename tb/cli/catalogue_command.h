// A command of the WebAssembly build alone, which scripts/web runs.
#pragma once

#include "tb/cli/command.h"

namespace pagewave {

Command catalogue_command();

}  // namespace pagewave
