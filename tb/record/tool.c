// A Valgrind tool that writes the references of a program and of its system calls as binary
// records, for `pagewave record`. Once built, it is linked with Valgrind, and so is under the GPL.
#include "pub_tool_basics.h"

#include "pub_tool_aspacemgr.h"
#include "pub_tool_clientstate.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vki.h"
#include "pub_tool_vkiscnums.h"

// Moves a descriptor out of the program's reach. Valgrind has it, though not in these headers.
extern Int VG_(safe_fd)(Int fd);

// A record is address << 15 | size << 2 | kind. A packet is a word of count << 8, and that many
// records. It fits the 4,096 bytes that a pipe keeps whole among Valgrind's messages.
enum { kFetch, kLoad, kStore, kModify };
enum { kPacketWords = 512, kPageSize = 4096 };

static ULong packet[kPacketWords];
static UInt words = 1;
static Int out = -1;

static void send_packet(void) {
  packet[0] = (ULong)(words - 1) << 8;
  if (out >= 0 && words > 1) VG_(write)(out, packet, (Int)(words * sizeof packet[0]));
  words = 1;
}

static VG_REGPARM(2) void add_record(Addr address, UWord size_and_kind) {
  packet[words++] = (ULong)address << 15 | size_and_kind;
  if (words == kPacketWords) send_packet();
}

// A load is held back, because a store to the same place makes one modification of the two.
typedef struct {
  IRSB* code;
  IRExpr* load;
  Int load_size;
} Block;

static void emit(Block* block, Int kind, IRExpr* address, Int size, IRExpr* guard) {
  const HWord tag = (HWord)(VG_MIN(size, kPageSize) << 2 | kind);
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
    const Int length = (Int)statement->Ist.IMark.len;  // 0 if Valgrind cannot decode it
    if (length > 0) note(block, kFetch, address, length, NULL);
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

static Bool is_readable(Addr address, SizeT size) {
  return VG_(am_is_valid_for_client)(address, size, VKI_PROT_READ);
}

// One record for each page. Like the kernel, it stops at the first page that is not there.
static void add_range(Int kind, Addr address, SizeT size) {
  while (size > 0 && VG_(am_is_valid_for_client)(address, 1, VKI_PROT_NONE)) {
    const SizeT in_page = VG_MIN(size, kPageSize - address % kPageSize);
    if (kind == kLoad && !is_readable(address, in_page)) return;
    add_record(address, in_page << 2 | kind);
    address += in_page;
    size -= in_page;
  }
}

static void add_gathered(const struct vki_iovec* pieces, SizeT count, SizeT bytes) {
  enum { kMostPieces = 1024 };  // the kernel refuses more
  if (count > kMostPieces || !is_readable((Addr)pieces, count * sizeof *pieces)) return;
  add_range(kLoad, (Addr)pieces, count * sizeof *pieces);
  for (SizeT index = 0; index < count; ++index) {
    const SizeT size = VG_MIN(bytes, pieces[index].iov_len);
    add_range(kLoad, (Addr)pieces[index].iov_base, size);
    bytes -= size;
  }
}

static void add_message(const struct vki_msghdr* message, SizeT bytes) {
  if (!is_readable((Addr)message, sizeof *message)) return;
  add_range(kLoad, (Addr)message, sizeof *message);
  add_range(kLoad, (Addr)message->msg_name, (SizeT)message->msg_namelen);
  add_range(kLoad, (Addr)message->msg_control, message->msg_controllen);
  add_gathered(message->msg_iov, message->msg_iovlen, bytes);
}

// For these calls Valgrind reports all of a buffer, though only a part may move. So their data is
// recorded after the call, from its result.
typedef enum { kAsReported, kSendsBuffer, kFillsBuffer, kSendsPieces, kSendsMessage } Transfer;

static Transfer transfer_of(UInt number) {
  switch (number) {
    case __NR_write:
    case __NR_pwrite64:
    case __NR_sendto: return kSendsBuffer;
    case __NR_recvfrom: return kFillsBuffer;
    case __NR_writev:
    case __NR_pwritev:
    case __NR_pwritev2: return kSendsPieces;
    case __NR_sendmsg: return kSendsMessage;
    default: return kAsReported;
  }
}

typedef struct {
  Transfer transfer;
  Addr buffer;
} Call;

static Call* call_of_thread;

static Bool is_taken_as_reported(CorePart part, ThreadId thread, Addr address) {
  if (part != Vg_CoreSysCall) return False;
  const Call call = call_of_thread[thread];
  if (call.transfer == kSendsBuffer || call.transfer == kFillsBuffer) return address != call.buffer;
  return call.transfer == kAsReported;
}

static void call_reads(CorePart part, ThreadId thread, const HChar* what, Addr start, SizeT size) {
  if (is_taken_as_reported(part, thread, start)) add_range(kLoad, start, size);
}

static void call_reads_string(CorePart part, ThreadId thread, const HChar* what, Addr start) {
  Addr end = start;
  while (is_readable(end, 1) && *(const HChar*)end++ != '\0') continue;
  call_reads(part, thread, what, start, end - start);
}

static void call_wrote(CorePart part, ThreadId thread, Addr start, SizeT size) {
  if (is_taken_as_reported(part, thread, start)) add_range(kStore, start, size);
}

static void before_call(ThreadId thread, UInt number, UWord* arguments, UInt count) {
  send_packet();  // the call may never return
  call_of_thread[thread] = (Call){transfer_of(number), arguments[1]};
}

static void after_call(ThreadId thread, UInt number, UWord* arguments, UInt count, SysRes result) {
  const SizeT moved = sr_isError(result) ? 0 : sr_Res(result);
  switch (transfer_of(number)) {
    case kAsReported: break;
    case kSendsBuffer: add_range(kLoad, arguments[1], moved); break;
    // With MSG_TRUNC, the result counts the bytes that did not fit too.
    case kFillsBuffer: add_range(kStore, arguments[1], VG_MIN(moved, arguments[2])); break;
    case kSendsPieces: add_gathered((void*)arguments[1], arguments[2], moved); break;
    case kSendsMessage: add_message((void*)arguments[1], moved); break;
  }
}

// The records share the log's pipe, which keeps them in order with its messages.
static Int log_descriptor(void) {
  const HChar prefix[] = "--log-fd=";
  for (Word index = VG_(sizeXA)(VG_(args_for_valgrind)); index-- > 0;) {
    const HChar* word = *(HChar**)VG_(indexXA)(VG_(args_for_valgrind), index);
    if (VG_(strncmp)(word, prefix, sizeof prefix - 1) == 0)
      return (Int)VG_(strtoll10)(word + sizeof prefix - 1, NULL);
  }
  VG_(tool_panic)("there is no --log-fd to send the records to");
}

static void start(void) {
  out = VG_(safe_fd)((Int)sr_Res(VG_(dup)(log_descriptor())));
  call_of_thread = VG_(calloc)("pagewave.calls", VG_N_THREADS, sizeof(Call));
}

// Lackey ends with the same line. Without it, record knows that Valgrind gave up.
static void finish(Int status) {
  send_packet();
  VG_(umsg)("Exit code: %d\n", status);
}

static void fall_silent(ThreadId child) { out = -1; }

static void describe_tool(void) {
  VG_(details_name)("pagewave");
  VG_(details_version)(NULL);
  VG_(details_description)("a recorder of references");
  VG_(details_copyright_author)("By the pagewave authors.");
  VG_(details_bug_reports_to)("the pagewave project");
  VG_(basic_tool_funcs)(start, instrument, finish);
  VG_(needs_syscall_wrapper)(before_call, after_call);
  VG_(track_pre_mem_read)(call_reads);
  VG_(track_pre_mem_read_asciiz)(call_reads_string);
  VG_(track_post_mem_write)(call_wrote);
  VG_(atfork)(NULL, NULL, fall_silent);
}

VG_DETERMINE_INTERFACE_VERSION(describe_tool)
