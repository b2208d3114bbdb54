# Builds the kernel for one policy, and boots it. See docs/booting.md.
#
#   make run POLICY=aging FRAMES=12 OPTIONS='--engine systemc'

POLICY ?= clock
FRAMES ?= 8
TICK ?= 1000
NUMBERS ?= 8192
PAGEWAVE ?= pagewave
OUT ?= out

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
CC := riscv64-unknown-elf-gcc
CFLAGS := -O2 -Wall -Wextra -Wconversion -Werror -march=rv64imac_zicsr_zifencei -mabi=lp64 -mcmodel=medany \
  -ffreestanding -nostdlib -Wl,--no-warn-rwx-segments -Wl,--no-relax \
  -DFRAMES=$(FRAMES) -DTICK=$(TICK) -DNUMBERS=$(NUMBERS) $(EXTRA_FLAGS)

# Clock needs only the R bits. Any other policy is the tracker's.
ifeq ($(POLICY),clock)
  CHOOSER := clock.c
else
  CHOOSER := tracker.c
  MACHINE := --policy $(POLICY) --frames $(FRAMES) $(if $(SCHEME_DIR),--rtl-dir $(SCHEME_DIR))
endif

.PHONY: kernel run

# It takes a moment, and so is built every time, for the policy of that time.
kernel:
	$(PAGEWAVE) boot --headers $(OUT)/include $(MACHINE)
	$(CC) $(CFLAGS) -I$(OUT)/include -T $(HERE)link.ld -o $(OUT)/kernel \
	  $(addprefix $(HERE),start.S main.c pager.c $(CHOOSER) user.c)

run: kernel
	$(PAGEWAVE) boot $(OUT)/kernel $(MACHINE) $(OPTIONS)
