// Encodings that the modules share. Their values are those of the C++ model's enums.
package pagewave_pkg;

  typedef enum logic [1:0] {AccessLoad, AccessStore, AccessFetch} access_e;

  typedef enum logic [1:0] {MemRead, MemWrite, MemCompareWrite} mem_op_e;

  typedef enum logic [2:0] {
    OpLoad,         // the frame holds a new page: start its history afresh
    OpRead,         // reply with the frame's value
    OpReadCounter,  // reply with the LRU counter
    OpClearR,       // clear the frame's reference flop
    OpSetMask,      // say which of the 64 frames from this one on a search may choose
    OpSearch,       // reply with the victim
    OpFlush         // write every stamp held on chip to memory; to a scheme on chip, the frame's page has left
  } tracker_op_e;

  // The positions of a PTE's flags. The textbooks' R is RISC-V's A, and their M is its D.
  typedef enum integer {PteV, PteR, PteW, PteX, PteU, PteG, PteA, PteD} pte_flag_e;

  // Values of parameters.
  typedef enum integer {TlbLru, TlbPlru, TlbFifo, TlbRandom} tlb_policy_e;
  typedef enum integer {SearchSerial, SearchTree, SearchOs} search_e;
  typedef enum integer {
    KindNone, KindStamps, KindAging, KindPte, KindTlb, KindList, KindMatrix, KindCounters, KindWindow
  } tracker_kind_e;

endpackage
