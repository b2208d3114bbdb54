#include "tb/boot/tracker_journal.h"

#include "hw/arch/bits.h"

namespace pagewave {

void TrackerJournal::note(pagewave_register at, std::uint32_t word) {
  registers_.at(at / 8) = word;
  if (at != PAGEWAVE_COMMAND) return;
  const std::uint64_t op = word & low_bits(PAGEWAVE_FRAME_SHIFT);
  if (op == PAGEWAVE_OP_LOAD || op == PAGEWAVE_OP_SET_MASK)
    commands_[word] = {++notes_, last(PAGEWAVE_DATA_LOW), last(PAGEWAVE_DATA_HIGH)};
  if (op == PAGEWAVE_OP_FLUSH && flush_evicts_)
    commands_.erase(word - PAGEWAVE_OP_FLUSH + PAGEWAVE_OP_LOAD);
  has_loads_ |= op == PAGEWAVE_OP_LOAD;
}

void TrackerJournal::note_reply(std::uint64_t data) {
  registers_.at(PAGEWAVE_DATA_LOW / 8) = static_cast<std::uint32_t>(data);
  registers_.at(PAGEWAVE_DATA_HIGH / 8) = static_cast<std::uint32_t>(data >> 32);
}

void TrackerJournal::replay(const Put& put) const {
  for (const pagewave_register at : {PAGEWAVE_STAMPS_LOW, PAGEWAVE_STAMPS_HIGH, PAGEWAVE_LOG_LIMIT,
                                     PAGEWAVE_PERIOD, PAGEWAVE_CONTROL}) {
    put(at, last(at));
  }
  std::map<std::uint64_t, std::uint32_t> in_order;
  for (const auto& [command, told] : commands_) in_order[told.order] = command;
  for (const auto& [order, command] : in_order) {
    put(PAGEWAVE_DATA_LOW, commands_.at(command).data_low);
    put(PAGEWAVE_DATA_HIGH, commands_.at(command).data_high);
    put(PAGEWAVE_COMMAND, command);
  }
  put(PAGEWAVE_DATA_LOW, last(PAGEWAVE_DATA_LOW));
  put(PAGEWAVE_DATA_HIGH, last(PAGEWAVE_DATA_HIGH));
}

}  // namespace pagewave
