#include "tb/cli/command_line.h"

extern "C" int sc_main(int argc, char* argv[]) { return pagewave::run_command_line(argc, argv); }
