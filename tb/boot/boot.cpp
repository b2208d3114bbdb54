#include "tb/boot/boot.h"

#include <fmt/format.h>

#include "tb/boot/guest_headers.h"
#include "tb/config/quantities.h"
#include "tb/rtl/adapter.h"
#include "tb/rtl/core_design.h"
#include "tb/rtl/verilate.h"

namespace pagewave {
namespace {

// How often the console is flushed, and Ctrl-C is looked for.
constexpr Cycles kHousekeepingPeriod = 10'000;
// After the hart's last request, a user's design may still have a pipeline to drain.
constexpr Cycles kEdgesToSettle = 64;

template <class Part, class... Arguments>
std::unique_ptr<Part> make_if(bool is_wanted, const Arguments&... arguments) {
  return is_wanted ? std::make_unique<Part>(arguments...) : nullptr;
}

}  // namespace

Boot::Boot(const BootConfig& config, const Settings& settings)
    : config_(config),
      sources_(config.run.runs_rtl() ? config.run.rtl_dir : ""),
      clock_(config.run.clock_mhz),
      ram_(config.memory_bytes),
      guest_(load_guest(config, ram_)),
      image_(config.drive),
      console_(config.prompt),
      tohost_(guest_.symbols, ram_, console_),
      devices_(clock_, ram_, console_, image_.content(), config.hardware.disk),
      memory_(config.hardware, ram_, devices_, clock_, counts_),
      hart_(clock_, config.hart),
      stop_at_(config.stop_at),
      check_(make_if<TranslationCheck>(config.run.check, ram_)),
      saver_(make_if<ReferenceSaver>(!config.save_references.empty(), config.save_references)),
      waves_(make_if<BootWaves>(settings.count("waves") != 0, settings,
                                config.core(config.hart.mode.value_or(Mode::kSv57)).mmu,
                                config.run.clock, guest_.symbols)),
      port_(config, wiring(), counts_, {check_.get(), saver_.get(), waves_.get()}, guest_.symbols),
      ledger_(counts_, wiring(), devices_.drive),
      stuck_(hart_, clock_, devices_, guest_.symbols),
      waves_from_was_given_(settings.count("waves-from") != 0) {
  refuse_kernel_for_other_tracker(config, guest_.symbols);
  hart_.start_at(guest_.entry, guest_.arguments);
  console_.show_output_to(stop_at_);
  if (waves_) console_.show_output_to(waves_->trigger().text());
  if (!config.switch_at.empty())
    console_.show_output_to(
        switch_at_.emplace("switch-at", config.switch_at, guest_.symbols).text());
  if (!config.save_drive.empty()) saved_drive_.emplace("--save-drive", config.save_drive);
  if (config.run.runs_rtl()) prepare_rtl();
}

// What is wrong with a user's Verilog should be found now, and not at the switch.
void Boot::prepare_rtl() {
  const RtlDesign design = core_design(config_.core(config_.first_mode()));
  result_.users_files = users_files_in_use(sources_, adapt(sources_, design));
  if (!sources_.user_folder().empty() && result_.users_files.empty()) {
    refuse_value("rtl-dir", sources_.user_folder(),
                 "this machine would use nothing in it. Fit the part that your module belongs to, "
                 "or drop the option.");
  }
  verilated_library(sources_, design, false);
}

BootProgress Boot::progress() const {
  return {clock_.now, hart_.csrs.retired(), counts_[Count::kPageFaults], hart_.pc(),
          ledger_.region().has_value()};
}

BootResult Boot::run() {
  try {
    const RawKeyboard keyboard;
    if (switch_at_) run_on(EngineKind::kFast, /*lockstep=*/false);
    if (!has_ended_) run_on(config_.run.engine, config_.run.lockstep);
    console_.flush();
  } catch (const InputError& refusal) {
    end(BootEnding::kStopped, refusal.what());
    result_.is_refusal = true;
  } catch (const CheckFailure& failure) {
    end(BootEnding::kStopped, failure.what());
  } catch (const Interrupted&) {
    end(BootEnding::kInterrupted);
  }
  static_cast<void>(std::fflush(stdout));
  ledger_.end_region();
  result_.pc = hart_.pc();
  result_.symbol = guest_.symbols.name_of(hart_.pc());
  result_.mode = port_.mode();
  result_.whole = ledger_.whole();
  result_.region = ledger_.region();
  result_.switched_at = switched_at_;
  result_.needless_faults = check_ ? check_->needless_faults() : 0;
  result_.hits_with_r_clear = check_ ? check_->hits_with_r_clear() : 0;
  return result_;
}

void Boot::run_on(EngineKind kind, bool lockstep) {
  const CoreMmuConfig core = config_.core(port_.mode());
  engine_ = kind == EngineKind::kSystemc && !lockstep
                ? make_systemc_boot_engine(core, wiring())
                : make_looped_boot_engine(core, wiring(), kind, lockstep, sources_);
  is_joined_ = false;
  port_.attention_at = 0;
  engine_->run([this](Hart::Event event) {
    const bool is_routine =
        event == Hart::Event::kNone && clock_.now < port_.attention_at && hart_.pc() != awaited_pc_;
    return is_routine || attend(event);
  });
}

// Coming here more often than is needed changes no result. Returns whether the engine is to go on.
[[gnu::noinline]] bool Boot::attend(Hart::Event event) {
  fit_mmu();
  note(event);
  update_interrupts();
  look_for_ending(event == Hart::Event::kSpin || event == Hart::Event::kWait);
  if (!has_ended_ && event == Hart::Event::kSpin) stuck_.note_spin();
  if (!has_ended_ && event == Hart::Event::kWait) wait_for_interrupt();
  if (has_ended_) return false;

  if (switch_at_ && awaits_switch() && switch_at_->has_come(progress())) {
    switched_at_ = hart_.csrs.retired();
    result_.switch_lost_history = port_.has_loaded_frames();
    port_.leave_mmu();
    return false;
  }
  plan_attention();
  return true;
}

// An MMU is built for one mode. Under --mode auto, the kernel gets the one that it asks for.
void Boot::fit_mmu() {
  if (!std::exchange(is_joined_, true)) {
    port_.join_mmu(*engine_, port_.mode());
    hart_.connect(port_);
  }
  const Mode wanted = port_.wanted_mode();
  if (wanted == port_.mode()) return;
  if (waves_ && waves_->needs_every_cycle() && !sources_.user_folder().empty()) {
    throw InputError(fmt::format(
        "--waves: your modules' signals would change when the kernel asks for {0}. Add --mode {0}.",
        name_of(wanted)));
  }
  port_.leave_mmu();
  engine_->refit(config_.core(wanted));
  port_.join_mmu(*engine_, wanted);
}

void Boot::note(Hart::Event event) {
  if (event == Hart::Event::kTrap) {
    const Trap& trap = hart_.last_trap();
    if (!trap.is_page_fault())
      ++counts_[trap.is_interrupt ? Count::kInterrupts : Count::kOtherExceptions];
    ledger_.charge();
    stuck_.note_trap();
  } else if (event == Hart::Event::kReturn) {
    ledger_.charge();
    stuck_.note_return();
  } else if (event == Hart::Event::kRegionBegins) {
    ledger_.begin_region();
    if (saver_) saver_->begin_region();
  } else if (event == Hart::Event::kRegionEnds && ledger_.region()) {
    ledger_.end_region();
    if (saver_) saver_->end_region();
  }
}

void Boot::update_interrupts() {
  if (clock_.now >= housekeeping_at_) {
    housekeeping_at_ = clock_.now + kHousekeepingPeriod;
    throw_if_interrupted();
    console_.flush();
  }
  devices_.plic.set_level(board_map::Source::kTick, port_.tick_irq());
  devices_.plic.set_level(board_map::Source::kLog, port_.log_irq());
  hart_.csrs.set_lines(devices_.advance());
}

// The MMU gets its edges until it must have nothing left to do, and then the clock jumps.
void Boot::wait_for_interrupt() {
  stuck_.note_wait();
  ledger_.charge();
  const Cycles settling = kEdgesToSettle + config_.hardware.mmu.tracker.tick_stall;
  for (Cycles quiet = 0; !has_ended_ && (hart_.csrs.pending() & hart_.csrs.awaited()) == 0;) {
    const Cycles chance = next_chance_of(hart_.csrs.awaited(), hart_, devices_);
    if (quiet >= settling && chance == kForever) {
      stuck_.fail_in_wait();
    } else if (quiet < settling || config_.run.clock == ClockKind::kFree) {
      port_.pass_cycle();
      quiet = port_.memory_is_busy() ? 0 : quiet + 1;
    } else {
      const Cycles until = std::max(clock_.now, std::min(chance, devices_.next_event()));
      console_.linger(std::chrono::milliseconds((until - clock_.now + clock_.cycles_in(500)) /
                                                clock_.cycles_in(1000)));
      clock_.now = until;
    }
    ledger_.charge_wait();
    update_interrupts();
    look_for_ending(/*may_be_stuck=*/false);
  }
}

void Boot::look_for_ending(bool may_be_stuck) {
  const auto fail_with = [this](std::uint64_t code) {
    end(BootEnding::kGuestFailed,
        fmt::format("the guest reported a failure{}.",
                    code == 0 ? "" : fmt::format(", with code {}", code)));
  };
  const auto end_short = [this](BootEnding ending, std::string_view what) {
    end(ending, config_.stop_at.empty()
                    ? ""
                    : fmt::format("{} before the guest printed {}.", what, quote(config_.stop_at)));
  };
  const std::optional<Finisher::Order> order = devices_.finisher.order();
  const bool is_at_limit = config_.limit != 0 && hart_.csrs.retired() >= config_.limit;
  if (may_be_stuck || order || is_at_limit || clock_.now >= tohost_.next_look())
    tohost_.look(clock_.now);
  if (tohost_.exit_code() != 0) return fail_with(tohost_.exit_code());
  if (order == Finisher::Order::kFail) return fail_with(devices_.finisher.code());
  if (stop_at_.has_seen()) return end(BootEnding::kText);
  if (tohost_.has_exited() || order == Finisher::Order::kPass)
    return end_short(BootEnding::kPowerOff, "the machine was turned off");
  if (order) return end_short(BootEnding::kReset, "the machine was reset");
  if (console_.has_run_out()) return end_short(BootEnding::kEndOfInput, "the input ran out");
  if (!is_at_limit) return;
  // A failure even with no --stop-at, or a guest that hangs would pass a marking script.
  if (config_.stop_at.empty())
    return end(BootEnding::kLimit, "--limit was reached before the guest ended.");
  end_short(BootEnding::kLimit, "--limit was reached");
}

void Boot::end(BootEnding ending, std::string failure) {
  has_ended_ = true;
  result_.ending = ending;
  result_.failure = std::move(failure);
}

void Boot::plan_attention() {
  const BootProgress now = progress();
  Cycles next = std::min({housekeeping_at_, devices_.next_event(), tohost_.next_look()});
  if (config_.limit != 0) next = std::min(next, now.cycle + config_.limit - now.instructions);
  awaited_pc_ = Trigger::kNoPc;
  if (switch_at_ && !switched_at_) {
    // A waveform is of one engine. A symbol may be reached again, but no other moment comes twice.
    if (waves_ && waves_from_was_given_ && !waves_->trigger().is_at_pc() &&
        waves_->trigger().has_come(now)) {
      throw InputError(
          fmt::format("{} has come before {}. Switch sooner, or start the waveform later.",
                      waves_->trigger().origin(), switch_at_->origin()));
    }
    next = std::min(next, switch_at_->soonest(now));
    awaited_pc_ = switch_at_->pc();
  } else if (waves_) {
    waves_->follow(now);
    port_.reconsider_shortcut();
    next = std::min(next, waves_->soonest(now));
    awaited_pc_ = waves_->awaited_pc();
  }
  port_.attention_at = next;
}

// One that cannot be written must not cost the user the others.
std::string Boot::save_outputs() {
  std::string refusals;
  const auto attempt = [&](bool is_wanted, const std::function<std::string()>& save) {
    try {
      if (is_wanted) fmt::print(stderr, "{}", save());
    } catch (const InputError& error) {
      refusals += fmt::format("{}{}", refusals.empty() ? "" : "\n", error.what());
    }
  };
  if (saved_drive_) {
    attempt(true, [&, &file = *saved_drive_] {
      file.write({image_.content().bytes, image_.content().size});
      file.commit();
      return fmt::format("saved    {}: the drive\n", config_.save_drive);
    });
  }
  attempt(saver_ != nullptr, [&] { return saver_->finish(); });
  attempt(waves_ != nullptr, [&] { return waves_->finish(progress()); });
  attempt(awaits_switch(), [&]() -> std::string {
    throw InputError(fmt::format(
        "--switch-at {}: the run ended before that, so all of it was on the fast engine.",
        config_.switch_at));
  });
  return refusals;
}

}  // namespace pagewave
