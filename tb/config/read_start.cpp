#include "tb/config/read_start.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <set>

#include "hw/arch/errors.h"
#include "sw/vm/protection.h"

namespace pagewave {
namespace {

constexpr VirtualTime kLatestStart = bit(48);
constexpr std::uint64_t kMostCountedReferences = bit(20);

class StartReader {
 public:
  explicit StartReader(const Settings& settings)
      : path_(settings.count("config") != 0 ? settings.at("config") : "the start"),
        has_frames_option_(settings.count("frames") != 0),
        file_(toml::parse(settings.at("start"))),
        table_(*file_["start"].as_table()) {
    allow_keys(table_, {"pages", "free", "tlb", "hand", "time"});
  }

  std::size_t frames() const { return list("pages").size() + list("free").size(); }

  Start read(const RunConfig& machine) {
    start_.time = number_at(table_, "time", kLatestStart);
    for (const toml::node& node : list("pages")) read_page(node, machine);
    for (const toml::node& node : list("free")) start_.free.push_back(new_frame(node, machine));
    if (!has_frames_option_ && !frames_.empty() && raw(*frames_.rbegin()) >= frames_.size())
      start_.scattered.assign(frames_.begin(), frames_.end());
    if (const toml::node* hand = table_.get("hand")) read_hand(*hand, machine);
    if (table_.contains("tlb")) start_.tlb = read_tlb(machine);
    return start_;
  }

 private:
  [[noreturn]] void refuse(const toml::node& node, std::string_view mend) const {
    throw InputError(fmt::format("{}: line {}: {}", path_, node.source().begin.line, mend));
  }

  void allow_keys(const toml::table& table, const std::vector<std::string_view>& keys) const {
    for (const auto& [key, node] : table) {
      if (std::count(keys.begin(), keys.end(), key.str()) != 0) continue;
      refuse(node,
             fmt::format("there is no key {} here. {}{}", quote(key.str()), offer(key.str(), keys),
                         &table == &table_ ? " Options go above [start]." : ""));
    }
  }

  const toml::array& list(std::string_view key) const {
    static const toml::array none;
    const toml::node* node = table_.get(key);
    if (node == nullptr) return none;
    if (!node->is_array()) refuse(*node, fmt::format("give {} as a list in [brackets].", key));
    return *node->as_array();
  }

  std::uint64_t number(const toml::node& node, std::string_view what, std::uint64_t most) const {
    const std::int64_t value = node.is_integer()   ? node.as_integer()->get()
                               : node.is_boolean() ? std::int64_t{node.as_boolean()->get()}
                                                   : -1;
    if (value < 0 || static_cast<std::uint64_t>(value) > most || (node.is_boolean() && most != 1)) {
      refuse(node,
             fmt::format("give {} as a whole number from 0 to {}, with no quotes.", what, most));
    }
    return static_cast<std::uint64_t>(value);
  }

  std::optional<std::uint64_t> number_at(const toml::table& table, std::string_view key,
                                         std::uint64_t most) const {
    const toml::node* node = table.get(key);
    return node == nullptr ? std::nullopt : std::optional(number(*node, key, most));
  }

  // A letter is the page that it is in --refs.
  Page page_named(const toml::node& node, const Geometry& geometry) const {
    const std::uint64_t last = low_bits(geometry.address_bits() - geometry.offset_bits());
    const std::string letter = lower_case(node.value_or(std::string()));
    if (letter.size() == 1 && letter[0] >= 'a' && letter[0] <= 'z') {
      const auto place = static_cast<std::uint64_t>(letter[0] - 'a');
      if (place <= last) return Page{place};
    }
    return Page{number(node, "a page of this machine", last)};
  }

  FrameNumber new_frame(const toml::node& node, const RunConfig& machine) {
    const Geometry& geometry = machine.os.geometry;
    const unsigned bits = std::min(geometry.ppn_bits(), 64 - geometry.offset_bits());
    const FrameNumber frame{number(node, "a frame", low_bits(bits))};
    if (has_frames_option_ && raw(frame) >= machine.os.frames) {
      refuse(node, fmt::format("there is no frame {}: --frames {} gives frames 0 to {}. Drop "
                               "--frames, or raise it.",
                               raw(frame), machine.os.frames, machine.os.frames - 1));
    }
    if (!frames_.insert(frame).second) {
      refuse(node, fmt::format("frame {} is named twice. A frame holds one page, or is free.",
                               raw(frame)));
    }
    return frame;
  }

  void read_page(const toml::node& node, const RunConfig& machine) {
    const toml::table* row = node.as_table();
    if (row != nullptr) allow_keys(*row, {"page", "frame", "r", "m", "loaded", "used", "history"});
    if (row == nullptr || !row->contains("page") || !row->contains("frame"))
      refuse(node, "give each page with its frame, such as { page = 3, frame = 0 }.");
    const StartPage page{page_named(*row->get("page"), machine.os.geometry),
                         new_frame(*row->get("frame"), machine),
                         number_at(*row, "r", 1) == 1U,
                         number_at(*row, "m", 1) == 1U,
                         number_at(*row, "loaded", kLatestStart),
                         number_at(*row, "used", kLatestStart),
                         number_at(*row, "history", low_bits(63))};
    if (!pages_.insert(page.page).second)
      refuse(node, fmt::format("page {} is named twice; keep one.", raw(page.page)));
    if (page.modified && is_violation(machine.os, page.page, Access::kStore))
      refuse(node, "this page is --read-only, so it cannot have m = 1. Drop one of the two.");
    start_.pages.push_back(page);
    check_times(node, page, machine.needs().tracker);
    if (page.history) check_history(node, *page.history, machine);
  }

  void check_times(const toml::node& node, const StartPage& page, const TrackerSpec& spec) const {
    const StartPage& first = start_.pages.front();
    if (page.loaded.has_value() != first.loaded.has_value())
      refuse(node, "give loaded for every page or for none, or their order is not known.");
    if (!page.loaded && page.used.has_value() != first.used.has_value())
      refuse(node, "give used for every page or for none, or their order is not known.");
    if (page.loaded && page.used && *page.used < *page.loaded)
      refuse(node, "this page was used before it was loaded. Mend loaded or used.");
    const std::optional<VirtualTime> latest = page.used ? page.used : page.loaded;
    if (!latest) return;
    if (start_.time && *latest >= *start_.time) {
      refuse(node, fmt::format("time = {} must be later than every loaded and used, and this page "
                               "has {}. Raise time.",
                               *start_.time, *latest));
    }
    const bool is_narrow = spec.bits < 64 || spec.shift > 0;
    if (tracker_info(spec.kind).has_counter && is_narrow && *latest >= kLongestReplay) {
      refuse(node, fmt::format("narrow stamps can be set only for times below {}. Use smaller "
                               "times, or drop bits= and shift=.",
                               kLongestReplay));
    }
  }

  void check_history(const toml::node& node, std::uint64_t history, const RunConfig& machine) {
    const Needs needs = machine.needs();
    const TrackerInfo& tracker = tracker_info(needs.tracker.kind);
    if (tracker.keeps == Keeps::kUnknown) {
      refuse(node, fmt::format("pagewave cannot give {} a history. Drop history, or use another "
                               "--policy.",
                               tracker.name));
    }
    // Of the policies with no tracker, only aging has a width.
    const bool has_width = tracker.keeps == Keeps::kNothing
                               ? machine.os.policy.keys.declares("bits")
                               : tracker.keeps != Keeps::kRecency;
    if (!has_width) return;
    const unsigned bits =
        tracker.keeps == Keeps::kNothing ? needs.software_bits : needs.tracker.bits;
    if (history > low_bits(bits)) {
      refuse(node, fmt::format("history = {} does not fit the policy's {} bits. Raise bits=, or "
                               "write 0b before a binary number.",
                               history, bits));
    }
    if (tracker.keeps == Keeps::kCount && (counted_ += history) > kMostCountedReferences) {
      refuse(node, fmt::format("the counters add up to more than {}, the limit. Use smaller ones.",
                               kMostCountedReferences));
    }
  }

  void read_hand(const toml::node& node, const RunConfig& machine) {
    const FrameNumber frame{number(node, "hand", low_bits(63))};
    if (start_.scattered.empty() ? raw(frame) >= machine.os.frames : frames_.count(frame) == 0) {
      refuse(node, fmt::format("the hand is at frame {}, which does not exist. Give a frame that "
                               "pages or free names.",
                               raw(frame)));
    }
    start_.hand = frame;
  }

  std::vector<Page> read_tlb(const RunConfig& machine) const {
    std::vector<Page> pages;
    std::map<std::uint64_t, std::set<Page>> sets;
    for (const toml::node& node : list("tlb")) {
      const Page page = page_named(node, machine.os.geometry);
      if (machine.tlb_entries == 0)
        refuse(node, "this machine has no TLB. Drop tlb, or give it one.");
      if (pages_.count(page) == 0) {
        refuse(node, fmt::format("page {} is in the TLB, but not in memory. Add it to pages.",
                                 raw(page)));
      }
      const std::uint64_t set = raw(page) % (machine.tlb_entries / machine.tlb_ways);
      if (!sets[set].insert(page).second)
        refuse(node, fmt::format("page {} is in the TLB twice; keep one.", raw(page)));
      if (sets[set].size() > machine.tlb_ways) {
        refuse(node, fmt::format("page {} does not fit: set {} of the TLB holds only {}. Drop a "
                                 "page, or raise --tlb-entries or --tlb-ways.",
                                 raw(page), set, machine.tlb_ways));
      }
      pages.push_back(page);
    }
    return pages;
  }

  std::string path_;
  bool has_frames_option_;
  toml::table file_;
  const toml::table& table_;
  Start start_;
  std::set<Page> pages_;
  std::set<FrameNumber> frames_;
  std::uint64_t counted_ = 0;
};

}  // namespace

std::size_t frames_in_start(const Settings& settings) {
  return settings.count("start") == 0 ? 0 : StartReader(settings).frames();
}

Start read_start(const Settings& settings, const RunConfig& machine) {
  return settings.count("start") == 0 ? Start{} : StartReader(settings).read(machine);
}

}  // namespace pagewave
