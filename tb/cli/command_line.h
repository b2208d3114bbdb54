#pragma once

namespace pagewave {

// The whole program. Call it from sc_main, after register_policy for any policies of your own.
// Returns 0 when done, 1 if a check inside the model failed, 2 for bad input or usage.
int run_command_line(int argc, const char* const* argv);

}  // namespace pagewave
