// --headers: what a kernel includes to use the tracker and to mark a region.
#pragma once

#include "tb/boot/boot_config.h"
#include "tb/boot/symbols.h"
#include "tb/export/owned_folder.h"

namespace pagewave {

FolderFiles guest_headers(const BootConfig& config);

// A kernel that was built with those headers carries the name of their tracker. On any other it
// would choose wrong victims in silence.
void refuse_kernel_for_other_tracker(const BootConfig& config, const Symbols& symbols);

}  // namespace pagewave
