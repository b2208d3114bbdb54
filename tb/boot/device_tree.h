// The flattened device tree, from which firmware and Linux learn of the board.
#pragma once

#include "hw/devices/board_map.h"
#include "tb/boot/boot_config.h"

namespace pagewave {

// `initrd` has no bytes if there is none.
std::string device_tree(const BootConfig& config, board_map::Window initrd);

}  // namespace pagewave
