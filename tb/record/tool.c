// A Valgrind tool that writes a program's references as binary records, for `pagewave record`.
// It sees what lackey sees. Once built, it is linked with Valgrind, and so falls under the GPL.
#include "pub_tool_basics.h"

#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_tooliface.h"

// Moves a descriptor out of the program's reach. Valgrind has it, though not in these headers.
extern Int VG_(safe_fd)(Int fd);

// A record is address << 12 | size << 2 | kind. A packet is a word of count << 8, and that many
// records. It fits the 4,096 bytes that a pipe keeps whole among Valgrind's messages.
enum { kFetch, kLoad, kStore, kModify };
enum { kPacketWords = 512, kLargestSize = 1023 };

static ULong packet[kPacketWords];
static UInt words = 1;
static Int out = -1;

static void send_packet(void) {
  packet[0] = (ULong)(words - 1) << 8;
  if (out >= 0 && words > 1) VG_(write)(out, packet, (Int)(words * sizeof packet[0]));
  words = 1;
}

static VG_REGPARM(2) void add_record(Addr address, UWord size_and_kind) {
  packet[words++] = (ULong)address << 12 | size_and_kind;
  if (words == kPacketWords) send_packet();
}

// A load is held back, because a store to the same place makes one modification of the two.
typedef struct {
  IRSB* code;
  IRExpr* load;
  Int load_size;
} Block;

static void emit(Block* block, Int kind, IRExpr* address, Int size, IRExpr* guard) {
  const HWord tag = (HWord)((size < kLargestSize ? size : kLargestSize) << 2 | kind);
  IRDirty* call = unsafeIRDirty_0_N(2, "add_record", VG_(fnptr_to_fnentry)(add_record),
                                    mkIRExprVec_2(address, mkIRExpr_HWord(tag)));
  if (guard != NULL) call->guard = guard;
  addStmtToIRSB(block->code, IRStmt_Dirty(call));
}

static void release_load(Block* block) {
  if (block->load != NULL) emit(block, kLoad, block->load, block->load_size, NULL);
  block->load = NULL;
}

static void note(Block* block, Int kind, IRExpr* address, Int size, IRExpr* guard) {
  if (kind == kStore && guard == NULL && block->load != NULL && block->load_size == size &&
      eqIRAtom(block->load, address)) {
    block->load = NULL;
    kind = kModify;
  }
  release_load(block);
  if (kind == kLoad && guard == NULL) {
    block->load = address;
    block->load_size = size;
  } else {
    emit(block, kind, address, size, guard);
  }
}

static Int size_of(const Block* block, const IRExpr* value) {
  return sizeofIRType(typeOfIRExpr(block->code->tyenv, value));
}

static void note_statement(Block* block, const IRStmt* statement) {
  const IRStmtTag tag = statement->tag;
  if (tag == Ist_IMark) {
    IRExpr* address = mkIRExpr_HWord((HWord)statement->Ist.IMark.addr);
    note(block, kFetch, address, (Int)statement->Ist.IMark.len, NULL);
  } else if (tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Load) {
    const IRExpr* load = statement->Ist.WrTmp.data;
    note(block, kLoad, load->Iex.Load.addr, size_of(block, load), NULL);
  } else if (tag == Ist_Store) {
    note(block, kStore, statement->Ist.Store.addr, size_of(block, statement->Ist.Store.data), NULL);
  } else if (tag == Ist_StoreG) {
    const IRStoreG* store = statement->Ist.StoreG.details;
    note(block, kStore, store->addr, size_of(block, store->data), store->guard);
  } else if (tag == Ist_LoadG) {
    const IRLoadG* load = statement->Ist.LoadG.details;
    IRType widened, loaded;
    typeOfIRLoadGOp(load->cvt, &widened, &loaded);
    note(block, kLoad, load->addr, sizeofIRType(loaded), load->guard);
  } else if (tag == Ist_Dirty && statement->Ist.Dirty.details->mFx != Ifx_None) {
    const IRDirty* call = statement->Ist.Dirty.details;
    const Int kind = call->mFx == Ifx_Read ? kLoad : call->mFx == Ifx_Write ? kStore : kModify;
    note(block, kind, call->mAddr, call->mSize, call->guard);
  } else if (tag == Ist_CAS) {
    const IRCAS* swap = statement->Ist.CAS.details;
    const Int size = size_of(block, swap->dataLo) * (swap->dataHi != NULL ? 2 : 1);
    note(block, kModify, swap->addr, size, NULL);
  } else if (tag == Ist_LLSC && statement->Ist.LLSC.storedata != NULL) {
    const Int size = size_of(block, statement->Ist.LLSC.storedata);
    note(block, kStore, statement->Ist.LLSC.addr, size, NULL);
  } else if (tag == Ist_LLSC) {
    const Int size = size_of(block, IRExpr_RdTmp(statement->Ist.LLSC.result));
    note(block, kLoad, statement->Ist.LLSC.addr, size, NULL);
  }
  // A call between a linked load and its store could make the store fail for ever.
  if (tag == Ist_Exit || tag == Ist_LLSC) release_load(block);
}

static IRSB* instrument(VgCallbackClosure* closure, IRSB* in, const VexGuestLayout* layout,
                        const VexGuestExtents* extents, const VexArchInfo* host, IRType guest_word,
                        IRType host_word) {
  Block block = {deepCopyIRSBExceptStmts(in), NULL, 0};
  Bool has_begun = False;  // what comes before the first instruction is Valgrind's own
  for (Int index = 0; index < in->stmts_used; ++index) {
    IRStmt* statement = in->stmts[index];
    has_begun = has_begun || statement->tag == Ist_IMark;
    // An access is noted once it is done, so that one that faults leaves no wild address.
    const Bool is_noted_first = statement->tag == Ist_Exit || statement->tag == Ist_LLSC;
    if (has_begun && is_noted_first) note_statement(&block, statement);
    addStmtToIRSB(block.code, statement);
    if (has_begun && !is_noted_first) note_statement(&block, statement);
  }
  release_load(&block);
  return block.code;
}

static Bool take_option(const HChar* word) {
  const HChar prefix[] = "--records-fd=";
  if (VG_(strncmp)(word, prefix, sizeof prefix - 1) != 0) return False;
  out = (Int)VG_(strtoll10)(word + sizeof prefix - 1, NULL);
  return True;
}

static void start(void) { out = VG_(safe_fd)((Int)sr_Res(VG_(dup)(out))); }
static void print_no_usage(void) {}
static void finish(Int status) { send_packet(); }
static void fall_silent(ThreadId child) { out = -1; }

// A system call may never return.
static void before_call(ThreadId thread, UInt number, UWord* words, UInt count) { send_packet(); }
static void after_call(ThreadId thread, UInt number, UWord* words, UInt count, SysRes result) {}

static void describe_tool(void) {
  VG_(details_name)("pagewave");
  VG_(details_version)(NULL);
  VG_(details_description)("a recorder of references");
  VG_(details_copyright_author)("By the pagewave authors.");
  VG_(details_bug_reports_to)("the pagewave project");
  VG_(basic_tool_funcs)(start, instrument, finish);
  VG_(needs_command_line_options)(take_option, print_no_usage, print_no_usage);
  VG_(needs_syscall_wrapper)(before_call, after_call);
  VG_(atfork)(NULL, NULL, fall_silent);
}

VG_DETERMINE_INTERFACE_VERSION(describe_tool)
