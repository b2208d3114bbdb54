// The files of an exported folder.
#pragma once

#include "tb/export/owned_folder.h"
#include "tb/export/vector_writer.h"
#include "tb/rtl/adapter.h"

namespace pagewave {

struct Export {
  const AdaptedRtl& rtl;
  const VectorWriter& vectors;
  bool knows_timing;    // the vectors' cycles and hits are those of this very design
  std::string command;  // that made it
};

// The C headers for a kernel.
FolderFiles driver_files(const CoreMmuConfig& core);
FolderFiles exported_files(const Export& what);

}  // namespace pagewave
