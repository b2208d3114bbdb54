#include "tb/verify/behaviour/translation_rules.h"

#include <fmt/format.h>

#include <algorithm>

namespace pagewave {
namespace {

constexpr std::string_view kTranslations = "translations";
constexpr std::string_view kSuperpages = "superpages";
constexpr std::string_view kNeedlessFaults = "no needless faults";
constexpr std::string_view kPermissions = "permissions";
constexpr std::string_view kBadEntries = "invalid entries";
constexpr std::string_view kFences = "fences";
constexpr std::string_view kAsids = "ASIDs";

std::string shown_entry(Pte entry) {
  std::string flags = "DAGUXWRV";
  for (std::size_t place = 0; place < flags.size(); ++place) {
    if (!pte::has_all(entry, bit(7 - place))) flags[place] = '-';
  }
  return fmt::format("{:#x} ({})", raw(entry), flags);
}

std::string shown_end(const WalkEnd& end) {
  return fmt::format("the level-{} PTE {}", end.level, shown_entry(end.entry));
}

bool is_permitted(const WalkEnd& end, const OpenAccess& access) {
  return end.is_leaf && pte::permits(end.entry, access.request.access, access.context);
}

// The hardware's own write of R and M is one more version of the entry, so it must have come first.
bool translates(const WalkEnd& end, const OpenAccess& access) {
  return is_permitted(end, access) &&
         pte::has_all(end.entry, pte::usage_bits(access.request.access));
}

bool explains(const WalkEnd& end, const OpenAccess& access, const TranslateResponse& response) {
  if (!response.fault) return translates(end, access) && end.paddr == response.paddr;
  return access.context.hardware_rm ? !is_permitted(end, access) : !translates(end, access);
}

struct Blame {
  std::string_view property;
  std::string why;
};

// Frames are random, so a wrong address tells which entry the design took it from.
Blame blame_translation(const OpenAccess& access, const TranslateResponse& response,
                        const std::vector<WalkEnd>& ends, AddressSpaces& spaces) {
  const WalkEnd& last = ends.back();
  if (access.read_own_entry && !last.is_leaf) {
    return {kBadEntries, shown_end(last) + " is invalid, reserved or misaligned"};
  }
  for (const WalkEnd& end : ends) {
    if (!end.fenced || !explains(end, access, response)) continue;
    return {kFences, fmt::format("that comes from {}. The tables changed in cycle {}, and the "
                                 "fence in cycle {} covers it",
                                 shown_end(end), end.replaced, *end.fenced)};
  }
  for (auto end = ends.rbegin(); end != ends.rend(); ++end) {
    if (end->paddr != response.paddr) continue;
    if (!end->is_leaf)
      return {kBadEntries, shown_end(*end) + " is invalid, reserved or misaligned"};
    if (!is_permitted(*end, access)) return {kPermissions, shown_end(*end) + " does not permit it"};
    return {kUsageBits,
            shown_end(*end) + " in memory must first have A (R) set, and D (M) for a store"};
  }
  for (const Context& other : spaces.contexts()) {
    for (const WalkEnd& end : spaces.tables().walks(access.request.vaddr, other, access.began)) {
      if (end.paddr != response.paddr) continue;
      return {kAsids,
              fmt::format("that comes from {} of ASID {}", shown_end(end), raw(other.asid))};
    }
  }
  return {last.level > 0 ? kSuperpages : kTranslations,
          fmt::format("the walk ends at {}, which gives {}", shown_end(last),
                      last.is_leaf ? fmt::format("{:#x}", raw(last.paddr)) : "a fault")};
}

void count_tests(const OpenAccess& access, const std::vector<WalkEnd>& ends, Trial& trial) {
  const WalkEnd& end = ends.back();
  if (is_permitted(end, access)) {
    trial.tried(end.level > 0 ? kSuperpages : kTranslations);
    for (const std::string_view property : {kNeedlessFaults, kUsageBits, kAsids})
      trial.tried(property);
  } else {
    trial.tried(end.is_leaf ? kPermissions : kBadEntries);
  }
  if (ends.front().fenced) trial.tried(kFences);
}

}  // namespace

std::string OpenAccess::describe() const {
  return fmt::format(
      "the {} at {:#x} (ASID {}, {} mode{}{}{})", name_of(request.access), raw(request.vaddr),
      raw(context.asid), context.supervisor ? "supervisor" : "user", context.sum ? ", SUM" : "",
      context.mxr ? ", MXR" : "", context.hardware_rm ? "" : ", R and M left to the OS");
}

bool judge_response(const OpenAccess& access, const TranslateResponse& response,
                    AddressSpaces& spaces, Trial& trial) {
  const std::vector<WalkEnd> ends =
      spaces.tables().walks(access.request.vaddr, access.context, access.began);
  count_tests(access, ends, trial);
  for (const WalkEnd& end : ends) {
    if (end.is_usable && explains(end, access, response)) return true;
  }
  if (response.fault) {
    trial.fail(kNeedlessFaults,
               fmt::format("{} faulted, but {} permits it. Check the permission rules, and that no "
                           "entry outlives a fence or serves another page or ASID",
                           access.describe(), shown_end(ends.back())));
    return false;
  }
  const Blame blame = blame_translation(access, response, ends, spaces);
  trial.fail(blame.property,
             fmt::format("{} was translated to {:#x} after a {}, but {}", access.describe(),
                         raw(response.paddr), access.read_own_entry ? "walk" : "hit", blame.why));
  return false;
}

bool marks_for(const OpenAccess& access, PhysicalAddress address, Pte written,
               const TableHistory& tables) {
  const Pte old = tables.read(address);
  const Pte marked = pte::with(old, pte::usage_bits(access.request.access));
  const bool only_marks = pte::has_all(written, raw(old)) && pte::has_all(marked, raw(written));
  if (!access.context.hardware_rm || !only_marks) return false;
  const std::vector<WalkEnd> ends =
      tables.walks(access.request.vaddr, access.context, access.began);
  return std::any_of(ends.begin(), ends.end(), [&](const WalkEnd& end) {
    return end.is_usable && end.address == address && end.entry == old && is_permitted(end, access);
  });
}

bool marks_ahead_of_use(const std::vector<WalkEnd>& ends, Pte old, Pte written,
                        const std::vector<Context>& contexts) {
  const auto is_leaf = [&](const WalkEnd& end) {
    return end.is_usable && end.is_leaf && end.entry == old;
  };
  const auto may_read = [&](const Context& context) {
    return context.hardware_rm && (pte::permits(old, Access::kLoad, context) ||
                                   pte::permits(old, Access::kFetch, context));
  };
  return written == pte::with(old, pte::kReferenced) &&
         std::any_of(ends.begin(), ends.end(), is_leaf) &&
         std::any_of(contexts.begin(), contexts.end(), may_read);
}

bool judge_table_write(const OpenAccess* access, PhysicalAddress address, Pte written,
                       const TableHistory& tables, Trial& trial) {
  const Pte old = tables.read(address);
  trial.tried(kUsageBits);
  if (written == old || (access != nullptr && marks_for(*access, address, written, tables)))
    return true;
  trial.fail(
      kUsageBits,
      fmt::format("the word at {:#x} was changed from {} to {} during {}. The walker may only "
                  "set A (R) in a leaf that it may read, and D (M) for a store that it permits",
                  raw(address), shown_entry(old), shown_entry(written),
                  access != nullptr ? access->describe() : "no access"));
  return false;
}

bool judge_way_to_table(const OpenAccess& access, PhysicalAddress address, Cycles last_answer,
                        const TableHistory& tables, Trial& trial) {
  std::optional<Cycles> fenced;
  for (const WalkEnd& end : tables.walks(access.request.vaddr, access.context, last_answer)) {
    if (end.address != address || end.entry != tables.read(address)) continue;
    if (!end.fenced) return true;
    fenced = end.fenced;
  }
  if (!fenced) return true;  // it is no leaf of this access, which is another rule's business
  trial.fail(
      kFences,
      fmt::format("the PTE at {:#x} was written during {}, but its table was detached "
                  "before the fence in cycle {}. A walk must go back to the root after a fence",
                  raw(address), access.describe(), *fenced));
  return false;
}

}  // namespace pagewave
