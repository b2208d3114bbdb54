// --waves: samples the board and writes the dump.
#pragma once

#include "tb/waves/vcd_writer.h"

namespace pagewave {

class WaveRecorder final : public CycleWatcher {
 public:
  WaveRecorder(const std::string& path, const MmuConfig& config, const BenchStatus& status)
      : config_(config), status_(status), file_("--waves", path) {}

  void on_cycle(Cycles now, Probed& board) override {
    board.show_searches(true);
    const CycleSample sample{now, status_, board.sample_board(), board.sample_mmu()};
    std::vector<WaveSignal> signals;
    SignalList list(config_, writer_ ? nullptr : &signals);
    for (const auto name : all_names<WaveGroup>())
      list_group(*parse_name<WaveGroup>(name), sample, list);
    if (!writer_) writer_.emplace(file_, signals, 32);
    writer_->write(now, list.take_values());
  }

  void finish(Cycles end) {
    if (writer_) writer_->finish(end);
    file_.commit();
  }

 private:
  MmuConfig config_;
  const BenchStatus& status_;
  OutputFile file_;
  std::optional<VcdWriter> writer_;
};

}  // namespace pagewave
