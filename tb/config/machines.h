// --machine: whole machines, from the config files in examples/machines.
#pragma once

#include "tb/config/options.h"

namespace pagewave {

// With the clock, which comes first in the table because times depend on it.
std::vector<Option> machine_options();

// Adds the settings of the machine that they name, where they have none of their own. A cache of
// their own keeps the machine's keys that it does not name.
Settings with_machine(Settings settings);

}  // namespace pagewave
