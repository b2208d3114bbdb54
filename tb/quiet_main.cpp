// SystemC supplies a main() that prints its banner and then calls sc_main. This one spares the
// output the banner.
#include <sys/stat.h>

#include <cstdlib>
#include <systemc>

#include "tb/io/host.h"

int main(int argc, char* argv[]) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  setenv("SC_COPYRIGHT_MESSAGE", "DISABLE", 1);
  if (pagewave::kInBrowser) umask(022);  // Emscripten starts with 0777, which nobody could read
  return sc_core::sc_elab_and_sim(argc, argv);
}
