// The bench's place between the hart and the MMU's pins. It counts the requests, shows them to
// whoever checks or saves them, and on the fast engine spares plain hits their edges.
#pragma once

#include "hw/core/hit_shortcut.h"
#include "tb/boot/boot_engine.h"
#include "tb/boot/pin_watch.h"
#include "tb/boot/reference_saver.h"
#include "tb/boot/tracker_journal.h"
#include "tb/boot/translation_check.h"

namespace pagewave {

class BenchPort final : public HartPort {
 public:
  // Each may be null.
  struct Onlookers {
    TranslationCheck* check;
    ReferenceSaver* saver;
    BootWaves* waves;
  };

  // The cycle from which the boot must look up from running instructions. This sets it to 0 when a
  // device has been used, an interrupt of the MMU's has changed or satp names another mode.
  Cycles attention_at = 0;

  BenchPort(const BootConfig& config, BootWiring wiring, BootCounts& counts, Onlookers onlookers,
            const Symbols& symbols);

  CoreResponse fetch(VirtualAddress address) override;
  CoreResponse access(const DataRequest& request) override;
  void fence(const Fence& fence) override;
  void pass_cycle() override;
  void set_csrs(const Csrs& csrs) override;

  // To change the MMU, call leave_mmu() and then join_mmu(). Neither takes any time.
  void leave_mmu();
  void join_mmu(BootEngine& engine, Mode mode);
  // Call it when a waveform may have begun.
  void reconsider_shortcut();

  Mode mode() const { return core_.mmu.geometry.mode(); }
  Mode wanted_mode() const { return mode_in(csrs_.satp).value_or(mode()); }
  bool tick_irq() const { return tick_irq_; }
  bool log_irq() const { return log_irq_; }
  bool memory_is_busy() const { return watch_.memory_is_busy(); }
  bool has_loaded_frames() const { return journal_.has_loads(); }

 private:
  CoreResponse request(VirtualAddress vaddr, Access access, const DataRequest* data);
  CoreResponse watched_request(VirtualAddress vaddr, Access access, const DataRequest* data);
  CoreResponse request_on_pins(VirtualAddress vaddr, Access access, const DataRequest* data);
  void count_register_access(const DataRequest& data, PhysicalAddress paddr, Cycles cycles);
  void after_edges();
  void for_free(const std::function<void()>& work);

  const BootConfig& config_;
  Timebase& clock_;
  MemorySystem& memory_;
  BootCounts& counts_;
  Onlookers onlookers_;
  bool watches_requests_;
  PinWatch watch_;
  TrackerJournal journal_;

  PinPort* pins_ = nullptr;
  CoreMmuConfig core_;
  std::unique_ptr<HitShortcut> shortcut_;
  bool may_cut_short_ = false;
  Csrs csrs_;
  bool tick_irq_ = false;
  bool log_irq_ = false;
};

}  // namespace pagewave
