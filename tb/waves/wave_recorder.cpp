#include "tb/waves/wave_recorder.h"

#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/config/option_kinds.h"

namespace pagewave {
namespace {

using Amount = WaveRecorder::Amount;
using Unit = WaveRecorder::Unit;

constexpr std::size_t kLongestLeadIn = 20'000;

std::string wave_setting(const Settings& settings, std::string_view name) {
  if (const auto typed = settings.find(name); typed != settings.end()) return typed->second;
  for (const OptionText& option : wave_options()) {
    if (option.name == name) return std::string(option.fallback);
  }
  return {};
}

// "fault:3", "refs:20", or a bare number of cycles.
Amount read_amount(std::string_view option, std::string_view text, bool is_length) {
  const std::string lower = lower_case(text);
  const std::size_t colon = lower.find_first_of(":=");
  std::string name = colon == std::string::npos ? "cycle" : lower.substr(0, colon);
  if (name != "address" && !name.empty() && name.back() == 's') name.pop_back();
  const std::optional<Unit> unit = parse_name<Unit>(name == "reference" ? "ref" : name);
  const std::optional<std::uint64_t> count =
      parse_number(std::string_view(lower).substr(colon + 1));
  const bool counts_from_one = is_length || unit == Unit::kFault || unit == Unit::kEviction;
  if (unit && count && (*count > 0 || !counts_from_one) && !(is_length && unit == Unit::kAddress)) {
    return {*unit, *count};
  }
  refuse_value(option, text,
               is_length ? "write cycles:N, refs:N, faults:N or evictions:N, with N from 1."
                         : "write cycle:N or ref:N (from 0), fault:N or eviction:N (from 1), or "
                           "address:0xADDRESS.");
}

std::vector<WaveGroup> read_groups(const std::string& text) {
  std::vector<WaveGroup> groups;
  for (const auto name : text == "all" ? all_names<WaveGroup>() : split(text, ',')) {
    groups.push_back(read_name<WaveGroup>("waves-groups", name));
  }
  std::sort(groups.begin(), groups.end());
  groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  return groups;
}

Cycles read_longest_wait(const Settings& settings, ClockKind clock) {
  if (clock == ClockKind::kFree && settings.count("waves-wait") == 0) return kForever;
  return read_count("waves-wait", wave_setting(settings, "waves-wait"), {0, 10'000});
}

Dialect read_dialect(const Settings& settings) {
  const auto typed = settings.find("waves-plain");
  const bool is_plain = typed != settings.end() && read_flag("waves-plain", typed->second);
  return is_plain ? Dialect::kPlain : Dialect::kNamed;
}

}  // namespace

std::vector<OptionText> wave_options() {
  constexpr std::string_view kGroup = "Waveforms";
  return {
      {"waves", "FILE", "", "write a .html page, or a .vcd or .fst dump for GTKWave", kGroup},
      {"waves-from", "WHEN", "cycle:0", "cycle:N, ref:N, fault:N, eviction:N or address:A", kGroup},
      {"waves-for", "LENGTH", "", "cycles:N, refs:N, faults:N or evictions:N", kGroup},
      {"waves-groups", "LIST", "all",
       "of os, tlb, walker, timer, tracker, disk, entries, inside, caches", kGroup},
      {"waves-show", "LIST", "", "the signals to show, such as tlb.state,os.activity", kGroup},
      {"waves-limit", "SIZE", "100M", "end the dump at this size", kGroup},
      {"waves-wait", "N", "32", "draw no wait longer than N cycles; 0 for true time", kGroup},
      {"waves-plain", "", "", "strict IEEE 1364, for other viewers: states are numbers", kGroup}};
}

WaveRecorder::WaveRecorder(const Settings& settings, const MmuConfig& config,
                           const BenchStatus& status, ClockKind clock)
    : config_(config),
      status_(status),
      from_(read_amount("waves-from", wave_setting(settings, "waves-from"), false)),
      groups_(read_groups(wave_setting(settings, "waves-groups"))),
      shown_(wave_setting(settings, "waves-show")),
      most_bytes_(
          read_bytes("waves-limit", wave_setting(settings, "waves-limit"), {bit(10), bit(40)})),
      has_file_(settings.count("waves") != 0),
      file_(wave_setting(settings, "waves"), read_longest_wait(settings, clock),
            read_dialect(settings),
            settings.count(kWavesInReport) != 0 ? WaveFile::Also::kPageData
                                                : WaveFile::Also::kNothing) {
  if (settings.count("waves-for") != 0) {
    length_ = read_amount("waves-for", wave_setting(settings, "waves-for"), true);
  }
}

std::uint64_t WaveRecorder::progress(Unit unit, Cycles now) const {
  if (unit == Unit::kCycle) return now;
  if (unit == Unit::kRef) return status_.reference;
  return unit == Unit::kFault ? status_.faults : status_.evictions;
}

CycleSample WaveRecorder::sample(Cycles now, Probed& board) const {
  board.show_searches(true);
  return {now, status_, board.sample_board(), board.sample_mmu(), board.look_inside()};
}

void WaveRecorder::on_cycle(Cycles now, Probed& board) {
  if (phase_ == Phase::kBefore) watch_for_start(now, board);
  if (phase_ != Phase::kRecording) return;
  if (has_reached_end(now)) {
    phase_ = Phase::kAfter;
    board.show_searches(false);
  } else {
    record(sample(now, board));
  }
}

bool WaveRecorder::is_at_wanted_page() const {
  return config_.geometry.page_of(status_.in_flight.address) ==
         config_.geometry.page_of(VirtualAddress{from_.count});
}

bool WaveRecorder::is_just_before_event(Cycles now) const {
  const bool is_event = from_.unit == Unit::kFault || from_.unit == Unit::kEviction;
  return is_event && progress(from_.unit, now) + 1 == from_.count;
}

bool WaveRecorder::may_show(Cycles now) const {
  if (phase_ != Phase::kBefore) return !is_past_length(now);
  if (from_.unit == Unit::kAddress) return is_at_wanted_page();
  // A reference may still be under way in the first cycle.
  return from_.unit == Unit::kCycle
             ? now + kLongestLeadIn >= from_.count
             : progress(from_.unit, now) >= from_.count || is_just_before_event(now);
}

// A fault or an eviction is known only once it has happened, and the dump should start with the
// reference that caused it. So from the one before, each reference's cycles are held back.
void WaveRecorder::watch_for_start(Cycles now, Probed& board) {
  const bool has_come = from_.unit == Unit::kAddress
                            ? is_at_wanted_page() && board.sample_board().inputs.req.valid
                            : progress(from_.unit, now) >= from_.count;
  if (!lead_in_.empty() && lead_in_.back().status.reference != status_.reference) lead_in_.clear();
  if (!has_come) {
    if (is_just_before_event(now) && lead_in_.size() < kLongestLeadIn)
      lead_in_.push_back(sample(now, board));
    return;
  }
  phase_ = Phase::kRecording;
  const BenchStatus& at_start = lead_in_.empty() ? status_ : lead_in_.front().status;
  first_cycle_ = lead_in_.empty() ? now : lead_in_.front().cycle;
  if (length_) {
    const std::array starts = {first_cycle_, at_start.reference, at_start.faults,
                               at_start.evictions};
    end_progress_ = starts.at(raw(length_->unit)) + std::min(length_->count, bit(62));
  }
  for (const CycleSample& held : lead_in_) {
    if (!length_ || length_->unit != Unit::kCycle || held.cycle < end_progress_) record(held);
  }
  lead_in_.clear();
}

// A length in faults or evictions runs to the end of the reference that caused the last of them.
bool WaveRecorder::is_past_length(Cycles now) const {
  if (!length_ || !file_.is_declared() || progress(length_->unit, now) < end_progress_)
    return false;
  return length_->unit == Unit::kCycle || status_.reference != last_reference_;
}

bool WaveRecorder::has_reached_end(Cycles now) {
  end_cycle_ = now;
  hit_size_limit_ = file_.is_declared() && file_.bytes() >= most_bytes_;
  if (hit_size_limit_ || !is_past_length(now)) return hit_size_limit_;
  if (length_ && length_->unit == Unit::kCycle) end_cycle_ = end_progress_;
  return true;
}

void WaveRecorder::record(const CycleSample& sample) {
  std::vector<WaveSignal> signals;
  SignalList list(config_, file_.is_declared() ? nullptr : &signals);
  list.enter("mmu");
  list.add("rst_ni", true);  // the writer draws the reset before cycle 0
  for (const WaveGroup group : groups_) list_group(group, sample, list);
  if (!file_.is_declared()) file_.declare(std::move(signals), shown_);
  file_.write(sample.cycle, list.take_values());
  last_reference_ = sample.status.reference;
}

void WaveRecorder::on_stop(Cycles now, Probed& board) {
  on_cycle(now, board);
  if (phase_ == Phase::kRecording) end_cycle_ = now + 1;
}

std::string WaveRecorder::finish() {
  if (!file_.is_declared()) {
    throw InputError(
        fmt::format("--waves-from: the run never reached that {}, so there is no waveform. Choose "
                    "one of its {} references, {} faults and {} evictions.",
                    name_of(from_.unit), status_.reference + 1, status_.faults, status_.evictions));
  }
  const std::string command = file_.finish(std::max(end_cycle_, first_cycle_ + 1), Zoom::kStart);
  if (!has_file_) return "";
  return fmt::format("waves    cycles {} to {}: {}\n{}", with_commas(first_cycle_),
                     with_commas(end_cycle_), command,
                     hit_size_limit_ ? "         The dump ended at --waves-limit. Raise it, or "
                                       "use --waves-from and --waves-for.\n"
                                     : "");
}

}  // namespace pagewave
