// Plays the OS, the TLB and the memory round a tracker. The model's Tracker supplies the rule: it
// is told of the same events, and is never asked how long anything takes.
// The last run has no reset and, by default, over 130,000 references, so that counters carry.
#include <fmt/format.h>

#include "hw/arch/tracker_info.h"
#include "tb/verify/behaviour/memory_timing.h"
#include "tb/verify/behaviour/trial.h"

namespace pagewave {
namespace {

constexpr std::string_view kVictims = "victims";
constexpr std::string_view kTies = "ties";
constexpr std::string_view kValues = "values";
constexpr std::string_view kStamps = "stamps in memory";

using TrackerTrial = DesignTrial<TrackerUnit::Inputs, TrackerUnit::Outputs>;

// From one reset to the next, or to the first failure.
class TrackerRound {
 public:
  TrackerRound(const MmuConfig& config, TrackerTrial& trial, Random& random, Mean& search_time)
      : config_(config),
        info_(tracker_info(config.tracker.kind)),
        trial_(trial),
        random_(random),
        search_time_(search_time),
        rule_(make_tracker(config.tracker_config())),
        candidates_(FrameSet::all(config.frames)),
        expected_stamps_(std::max<std::size_t>(config.frames, config.tracker.log_entries)),
        stamps_(expected_stamps_.size()),
        stamp_base_(random.below(bit(50)) * kStampBytes),
        tick_chance_(random.percent(50) ? 12 : 1) {
    TrackerUnit::Inputs idle;
    idle.stamp_base = stamp_base_;
    trial_.reset(idle);
    for (const Frame frame : candidates_) command({TrackerOp::kLoad, frame});
  }

  void play(std::uint64_t events) {
    for (; events > 0 && is_right_; --events) {
      if (random_.percent(15)) step({});
      if (random_.percent(25)) {
        any_command();
      } else if (random_.percent(tick_chance_)) {
        tick();
      } else {
        const std::uint64_t beyond = random_.percent(3) ? bit(random_.below(44)) : 0;
        touch(Frame{raw(any_frame()) | beyond});
      }
    }
  }

  // One frame over and over, so that counters carry and the other frames grow old.
  void dwell(std::uint64_t touches) {
    const Frame frame = any_frame();
    for (; touches > 0 && is_right_; --touches) touch(frame);
    if (is_right_) read(frame);
  }

 private:
  Frame any_frame() { return last_frame_ = any_frame_after(last_frame_, config_.frames, random_); }

  void step(TrackerUnit::Inputs in) {
    in.stamp_base = stamp_base_;
    if (!in.touch.valid) in.touch.frame = any_frame();
    if (!in.cmd.valid) in.cmd.frame = any_frame();
    const MemoryRequest& request = trial_.out().stamp_req;
    memory_.drive(request, in.stamp_req_ready, in.stamp_rsp, random_,
                  [&] { return store(request); });
    const bool is_taken = in.cmd.valid && trial_.out().cmd_ready;
    owes_reply_ |= is_taken;
    trial_.step(in);
    if (trial_.out().reply.valid && !std::exchange(owes_reply_, false)) {
      Trial::give_up("reply_valid_o is high, but no command is waiting for it");
    }
  }

  void wait_for(const char* pin, const std::function<bool()>& is_high,
                const TrackerUnit::Inputs& in) {
    const Cycles patience = kPatience + 16 * Cycles{config_.frames} * config_.frames;
    for (Cycles waited = 0; !is_high(); ++waited) {
      if (waited == patience) {
        Trial::give_up(fmt::format("{} has stayed low for {} cycles. The last command taken was {}",
                                   pin, waited, name_of(last_op_)));
      }
      step(in);
    }
  }

  // A command is held until the tracker is ready. A touch or a tick is not sent before that.
  void send(const TrackerUnit::Inputs& in) {
    wait_for(
        "cmd_ready_o", [&] { return trial_.out().cmd_ready; },
        in.cmd.valid ? in : TrackerUnit::Inputs{});
    step(in);
  }

  std::uint64_t store(const MemoryRequest& request) {
    const std::uint64_t offset = raw(request.addr) - stamp_base_;
    if (request.op == MemoryOp::kWrite && offset % kStampBytes == 0 &&
        offset / kStampBytes < stamps_.size()) {
      stamps_[Frame{offset / kStampBytes}] = request.data;
      unchecked_stamps_.push_back(Frame{offset / kStampBytes});
    } else {
      fail(kStamps, fmt::format("the request to memory at {:#x} is not a write of a frame's stamp. "
                                "Frame 0's is at {:#x}",
                                raw(request.addr), stamp_base_));
    }
    return 0;
  }

  void note_expected_stamps() {
    for (const StampWrite& write : rule_->pending_writes()) {
      expected_stamps_[write.frame] = write.stamp;
      unchecked_stamps_.push_back(write.frame);
    }
    rule_->pending_writes().clear();
  }

  void touch(Frame frame) {
    TrackerUnit::Inputs in;
    in.touch = {true, frame,
                TlbSlot{static_cast<std::uint32_t>(random_.below(config_.first_level_entries()))}};
    send(in);
    if (raw(frame) < config_.frames) rule_->touch(frame, in.touch.slot);
    note_expected_stamps();
  }

  void tick() {
    TrackerUnit::Inputs in;
    in.tick_take = true;
    send(in);
    rule_->tick();
  }

  struct Answers {
    TrackerReply found;
    TrackerReply expected;
    Cycles latency;
  };

  Answers command(const TrackerCommand& command) {
    TrackerUnit::Inputs in;
    in.cmd = {command, true};
    send(in);
    last_op_ = command.op;
    const Cycles taken = trial_.now() - 1;
    wait_for("reply_valid_o", [&] { return !owes_reply_; }, {});
    trial_.tried(kHandshakes);
    const TrackerReply expected = rule_->execute(command).reply;
    note_expected_stamps();
    const CommandResponse& reply = trial_.out().reply;
    return {{reply.data, reply.tie}, expected, trial_.now() - taken};
  }

  void any_command() {
    const bool searches = info_.history == History::kOrder ||
                          (info_.history == History::kScores && searches_on_chip(config_.tracker));
    // A search of many frames is slow, and must leave time for the rest.
    if (searches && random_.percent(config_.frames > 100 ? 5 : 35)) return search();
    switch (random_.below(searches ? 5 : 4)) {
      case 0: command({TrackerOp::kLoad, any_frame(), random_.next()}); break;
      case 1:
        command({info_.sees_pages ? TrackerOp::kFlush : TrackerOp::kClearReferenced, any_frame(),
                 random_.next()});
        break;
      case 4: set_mask(); break;
      default: read(any_frame());
    }
  }

  void set_mask() {
    const std::size_t word = random_.below(candidates_.word_count());
    const std::uint64_t sparse = random_.next() & random_.next() & random_.next();
    // A search must always have a candidate.
    const std::uint64_t in_word = std::min<std::uint64_t>(64, config_.frames - word * 64);
    const std::uint64_t members =
        (random_.percent(40) ? low_bits(64) : sparse) | bit(random_.below(in_word));
    candidates_.set_word(word, members);
    command({TrackerOp::kSetMask, Frame{word * FrameSet::kWordBits}, members});
  }

  // As the OS does when it ranks the frames itself.
  void read(Frame frame) {
    if (info_.holds_writes_back) command({TrackerOp::kFlush});
    if (info_.has_counter) expect_value("the LRU counter", command({TrackerOp::kReadCounter}));
    if (info_.history == History::kScores) {
      expect_value(fmt::format("the value of frame {}", raw(frame)),
                   command({TrackerOp::kRead, frame}));
    }
    if (info_.history == History::kLog) {
      expect_value("the log's length", command({TrackerOp::kReadCounter}));
      command({TrackerOp::kFlush});
    }
    if (!info_.writes_to_memory()) return;
    trial_.tried(kStamps);
    for (const Frame each : std::exchange(unchecked_stamps_, {})) {
      if (stamps_[each] == expected_stamps_[each]) continue;
      return fail(
          kStamps,
          fmt::format(
              fmt::runtime(info_.history == History::kLog
                               ? "the log has frame {} in entry {}, which should be frame {}"
                               : "memory has the stamp {} for frame {}, which was last used at {}"),
              stamps_[each], raw(each), expected_stamps_[each]));
    }
  }

  void expect_value(const std::string& what, const Answers& answers) {
    trial_.tried(kValues);
    if (answers.found.data == answers.expected.data) return;
    fail(kValues,
         fmt::format(
             "{} reads {:#x}, but the loads, touches and ticks since the reset make it {:#x}", what,
             answers.found.data, answers.expected.data));
  }

  void search() {
    const auto [found, expected, latency] =
        command({TrackerOp::kSearch, any_frame(), random_.next()});
    search_time_.add(latency);
    trial_.tried(kVictims);
    const Frame victim{found.data};
    const Frame best{expected.data};
    if (found.data >= config_.frames || !candidates_.contains(victim)) {
      return fail(kVictims,
                  fmt::format("the search chose frame {}, which is not a candidate in the mask",
                              found.data));
    }
    // A scheme that is only Verilog has no other rule.
    if (!info_.rtl_dir.empty()) return;
    if (victim != best && !(expected.tie && rule_->score(victim) == rule_->score(best))) {
      return fail(
          kVictims,
          fmt::format("the search chose frame {} ({}), but the policy prefers frame {} ({})",
                      raw(victim), history_of(victim), raw(best), history_of(best)));
    }
    trial_.tried(kTies);
    if (found.tie == expected.tie) return;
    fail(kTies, fmt::format("reply_tie_o is {:d}, but {} other candidate has the score of frame {}",
                            found.tie, expected.tie ? "at least one" : "no", raw(victim)));
  }

  std::string history_of(Frame frame) const {
    if (info_.history != History::kScores) return rule_->describe(frame, 0);
    return fmt::format("score {:#x}", rule_->score(frame));
  }

  void fail(std::string_view property, const std::string& why) {
    trial_.fail(property, why);
    is_right_ = false;
  }

  const MmuConfig& config_;
  const TrackerInfo& info_;
  TrackerTrial& trial_;
  Random& random_;
  Mean& search_time_;
  std::unique_ptr<Tracker> rule_;
  FrameSet candidates_;
  PerFrame<std::uint64_t> expected_stamps_;
  PerFrame<std::uint64_t> stamps_;
  std::vector<Frame> unchecked_stamps_;  // written on either side since the last look
  Frame last_frame_{};
  std::uint64_t stamp_base_;
  std::uint64_t tick_chance_;
  MemoryTiming memory_;
  TrackerOp last_op_{};
  bool owes_reply_ = false;
  bool is_right_ = true;
};

}  // namespace

Findings check_tracker(const MmuConfig& config, const RtlSources& sources,
                       const VerifyOptions& options) {
  TrackerTrial trial(tracker_design(config), config, sources, options);
  Random random(options.seed);
  return trial.run([&] {
    Mean search_time;
    const std::uint64_t round = 500 + 10 * std::uint64_t{config.frames};
    for (std::uint64_t events = 0; events < transactions_for(options); events += round) {
      TrackerRound(config, trial, random, search_time).play(round);
    }
    // One long run, with ever longer stays on one frame.
    TrackerRound last(config, trial, random, search_time);
    const std::uint64_t longest =
        std::clamp(config.tracker.log_entries, options.cycles, 11 * options.cycles);
    for (std::uint64_t touches = 1; touches <= longest; touches *= 2) {
      last.dwell(touches);
      last.play(round / 4);
    }
    trial.measure("search time", search_time, "cycles");
  });
}

}  // namespace pagewave
