// gem5's --debug-flags=Cache: "1000: system.cpu.dcache: access for ReadReq [8c000:8c007] miss".
// Only what a CPU asks of its first caches is a reference. The rest follows from that.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "sw/text/text.h"
#include "tb/trace/formats/line_format.h"

namespace pagewave {
namespace {

struct AccessLine {
  std::string_view cache;
  Words packet;
};

std::optional<AccessLine> read_access_line(std::string_view line) {
  std::string_view cache;
  for (auto word = take_word(line); !word.empty(); cache = std::exchange(word, take_word(line))) {
    if (word != "access" || cache.empty() || cache.data()[cache.size()] != ':') continue;
    if (take_word(line) == "for") return AccessLine{cache, Words(line)};
  }
  return std::nullopt;
}

std::optional<Access> access_of_command(std::string_view command) {
  for (const std::string_view load : {"ReadReq", "LoadLockedReq", "LockedRMWReadReq"}) {
    if (command == load) return Access::kLoad;
  }
  for (const std::string_view store :
       {"WriteReq", "WriteLineReq", "StoreCondReq", "SwapReq", "LockedRMWWriteReq"}) {
    if (command == store) return Access::kStore;
  }
  return std::nullopt;
}

// Walkers, devices and uncached accesses send a CPU's commands to these too.
bool is_behind_the_cpu(std::string_view cache) {
  const std::string own_name = lower_case(cache.substr(cache.rfind('.') + 1));
  constexpr std::array<std::string_view, 7> kSigns = {"l2",  "l3",  "llc",    "walk",
                                                      "ptw", "mmu", "iocache"};
  return std::any_of(kSigns.begin(), kSigns.end(), [&](std::string_view sign) {
    return own_name.find(sign) != std::string::npos;
  });
}

class Gem5Format final : public LineFormat {
 public:
  Problem parse(std::string_view line, Collector& out) override {
    const std::optional<AccessLine> found = read_access_line(line);
    if (!found) {
      ++other_lines_;
      return {};
    }
    const auto& [cache, words] = *found;
    const bool has_range =
        words[1].substr(0, 1) == "[" && !words[2].empty() && words[2].back() == ']';
    const auto first = has_range ? parse_hex(words[1].substr(1)) : std::nullopt;
    const auto last = has_range ? parse_hex(words[2].substr(0, words[2].size() - 1)) : std::nullopt;
    if (!first || !last)
      return "expected 'access for COMMAND [FIRST:LAST]', as gem5 has printed since 2018";
    const std::optional<Access> access = access_of_command(words[0]);
    if (!access || is_behind_the_cpu(cache)) {
      ++other_accesses_;
      return {};
    }
    if (*last < *first) return "this range ends before it starts";
    if (caches_.count(cache) == 0 && caches_.size() < kMostCachesNamed) caches_.emplace(cache);
    const bool is_fetch = words[3] == "IF" || words[4] == "IF";
    return out.add({*first, is_fetch ? Access::kFetch : *access, *last - *first + 1});
  }

  void add_notes(TraceNotes& notes) const override {
    notes.read_as = "gem5";
    notes.remarks.push_back("physical addresses, as one process, from " +
                            join({caches_.begin(), caches_.end()}, ", "));
    if (other_accesses_ > 0) {
      notes.remarks.push_back(fmt::format(
          "accesses of other caches, prefetches and flushes skipped: {}", other_accesses_));
    }
    if (other_lines_ > 0)
      notes.remarks.push_back(fmt::format("lines with no access skipped: {}", other_lines_));
  }

 private:
  static constexpr std::size_t kMostCachesNamed = 16;

  std::set<std::string, std::less<>> caches_;
  std::uint64_t other_accesses_ = 0;
  std::uint64_t other_lines_ = 0;
};

}  // namespace

std::size_t count_gem5_lines(const Sample& sample) {
  const auto count = std::count_if(sample.lines.begin(), sample.lines.end(), [](auto line) {
    const std::optional<AccessLine> found = read_access_line(line);
    return found && found->packet[0].find("Req") != std::string_view::npos;
  });
  return static_cast<std::size_t>(count);
}

std::unique_ptr<LineFormat> make_gem5_format(const Sample& sample) {
  sample.refuse_options_for_tables("gem5");
  return std::make_unique<Gem5Format>();
}

}  // namespace pagewave
