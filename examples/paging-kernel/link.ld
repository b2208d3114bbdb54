/* The frames are at the base of RAM, where the tracker watches, and the kernel lies above them.
   The user's program is linked at its virtual address, but loaded where its swap is. */
ENTRY(_start)
SECTIONS {
  . = 0x81000000;
  .text : { *(.text .text.*) }
  .data : { *(.rodata .rodata.* .srodata .srodata.* .data .sdata .sbss .bss) }
  swap = ALIGN(4096);

  . = 0x40000000;
  user_begin = .;
  .user : AT(swap) { *(.user.text) . = ALIGN(4096); *(.user.data) }
  user_end = ALIGN(4096);
}
