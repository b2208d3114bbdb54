// What GTKWave needs beside a dump, so that it opens on something worth seeing.
#pragma once

#include "tb/waves/wave_file.h"

namespace pagewave {

// A signal's name with its block, such as "tlb.state".
std::string short_name(const WaveSignal& signal);

// Returns the layout's path. One that the user has saved is left alone.
std::filesystem::path write_gtkwave_layout(const VcdWriter& dump,
                                           const std::vector<std::size_t>& shown,
                                           const std::filesystem::path& dump_path, Zoom zoom);

}  // namespace pagewave
