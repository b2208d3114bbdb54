# The two ways into the kernel: reset, and a trap. The kernel runs in machine mode, so its own
# addresses are physical, and its own references never reach the tracker.

# The registers that a C function need not preserve.
.macro each_unsaved op
  .irp n, 1, 5, 6, 7, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29, 30, 31
    \op x\n, 8 * \n(sp)
  .endr
.endm

.text
.globl _start
_start:
  la sp, stack_top
  csrw mscratch, sp
  la t0, trap_entry
  csrw mtvec, t0
  call start_kernel
  la sp, user_end
  mret

.align 2
trap_entry:
  csrrw sp, mscratch, sp
  addi sp, sp, -256
  each_unsaved sd
  call handle_trap  # its argument is the user's a0
  each_unsaved ld
  addi sp, sp, 256
  csrrw sp, mscratch, sp
  mret

.bss
.align 4
.space 4096
stack_top:
