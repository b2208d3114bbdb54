// SystemC supplies main(), prints its banner and then calls sc_main. This main() spares standard
// output the banner.
#include <cstdlib>
#include <systemc>

#include "tb/cli/command_line.h"

int sc_main(int argc, char* argv[]) { return pagewave::run_command_line(argc, argv); }

int main(int argc, char* argv[]) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  setenv("SC_COPYRIGHT_MESSAGE", "DISABLE", 1);
  return sc_core::sc_elab_and_sim(argc, argv);
}
