#include "tb/boot/translation_check.h"

#include <fmt/format.h>

#include "hw/walker/walk.h"

namespace pagewave {

bool TranslationCheck::Path::is_global() const {
  return std::any_of(ptes.begin(), ptes.end(),
                     [](Pte each) { return pte::has_all(each, pte::kGlobal); });
}

void TranslationCheck::start_again(const Geometry& geometry) {
  geometry_ = geometry;
  remembered_.clear();
}

std::uint64_t TranslationCheck::key_of(VirtualAddress vaddr, unsigned length) const {
  const unsigned level = geometry_.levels() - length;
  return raw(geometry_.page_of(vaddr)) >> geometry_.bits_below(level) << 3 | length;
}

// A fence for an address need drop only leaves.
void TranslationCheck::note_fence(const Fence& fence) {
  const auto drop_from = [&](std::vector<Path>& paths) {
    const auto is_dropped = [&](const Path& path) {
      return (!fence.by_vaddr || pte::is_leaf(path.last())) &&
             (!fence.by_asid || (path.asid == fence.asid && !path.is_global()));
    };
    paths.erase(std::remove_if(paths.begin(), paths.end(), is_dropped), paths.end());
  };
  if (fence.by_vaddr) {
    if (!geometry_.is_canonical(fence.vaddr)) return;
    for (unsigned length = 1; length <= geometry_.levels(); ++length) {
      const auto found = remembered_.find(key_of(fence.vaddr, length));
      if (found != remembered_.end()) drop_from(found->second);
    }
  } else if (fence.by_asid) {
    for (auto& [key, paths] : remembered_) drop_from(paths);
  } else {
    remembered_.clear();
  }
}

TranslationCheck::Outcome TranslationCheck::follow(const Path& start) const {
  Outcome outcome;
  Path& path = outcome.path;
  path.asid = context_.asid;
  outcome.faults = !geometry_.is_canonical(vaddr_);
  if (outcome.faults) return outcome;
  Walk walk(geometry_);
  for (walk.start(vaddr_, access_, context_); !walk.done();) {
    if (!walk.is_marking()) {
      outcome.last_read = walk.next_access().addr;
      const bool is_given = path.length < start.length;
      outcome.left_ram = !is_given && !ram_.holds(outcome.last_read);
      if (outcome.left_ram) return outcome;
      path.ptes.at(path.length) =
          is_given ? start.ptes.at(path.length) : ram_.read<Pte>(outcome.last_read);
      ++path.length;
    }
    walk.take(raw(path.last()), context_);
  }
  const Refill leaf = walk.result();
  const std::uint64_t within =
      raw(geometry_.page_of(vaddr_)) & geometry_.superpage_mask(leaf.level);
  outcome.faults = leaf.fault;
  outcome.paddr = geometry_.address_in(Frame{pte::ppn(leaf.pte) | within}, vaddr_);
  return outcome;
}

void TranslationCheck::expect(VirtualAddress vaddr, Access access, const Context& context) {
  vaddr_ = vaddr;
  access_ = access;
  context_ = context;
  expected_ = follow({});
}

// An access fault may also come after a right translation, if nothing is at that address.
bool TranslationCheck::agrees(const Outcome& outcome, const CoreResponse& response) const {
  if (outcome.left_ram) return response.cause == access_fault_cause(access_);
  const bool is_page_fault = response.cause == page_fault_cause(access_);
  return outcome.faults ? is_page_fault : !is_page_fault && response.paddr == outcome.paddr;
}

template <class Test>
std::optional<TranslationCheck::Path> TranslationCheck::find_remembered(Test test) const {
  for (unsigned length = geometry_.levels(); length > 0; --length) {
    const auto found = remembered_.find(key_of(vaddr_, length));
    if (found == remembered_.end()) continue;
    for (const Path& path : found->second) {
      if ((path.asid == context_.asid || path.is_global()) && test(path)) return path;
    }
  }
  return std::nullopt;
}

// And each path that leads to it.
void TranslationCheck::remember(Path path) {
  for (; path.length > 0; path.ptes.at(--path.length) = {}) {
    if (!pte::is_well_formed(path.last())) continue;
    std::vector<Path>& known = remembered_[key_of(vaddr_, path.length)];
    const auto is_same = [&](const Path& each) {
      return each.ptes == path.ptes && each.asid == path.asid;
    };
    if (std::none_of(known.begin(), known.end(), is_same)) known.push_back(path);
  }
}

std::string TranslationCheck::what_tables_say() const {
  if (expected_.left_ram)
    return fmt::format("the page tables lead out of RAM, to {:#x}", raw(expected_.last_read));
  if (expected_.path.length == 0) return "that address is not canonical";
  return fmt::format(
      "the PTE at {:#x} is {:#x}, which {}", raw(expected_.last_read), raw(expected_.path.last()),
      expected_.faults ? "does not allow it" : fmt::format("gives {:#x}", raw(expected_.paddr)));
}

std::optional<TranslationCheck::Finding> TranslationCheck::judge(const CoreResponse& response) {
  if (agrees(expected_, response)) {
    if (!expected_.faults && !expected_.left_ram) return judge_usage_bits(response);
    remember(expected_.path);
    return std::nullopt;
  }
  const std::optional<Path> stale =
      find_remembered([&](const Path& path) { return agrees(follow(path), response); });
  const bool is_page_fault = response.cause == page_fault_cause(access_);
  if (stale && is_page_fault) {
    ++needless_faults_;
    return std::nullopt;
  }
  const std::string wrong =
      fmt::format("the {} at {:#x} {}, but {}.", name_of(access_), raw(vaddr_),
                  is_page_fault ? "faulted" : fmt::format("went to {:#x}", raw(response.paddr)),
                  what_tables_say());
  if (!stale) return Finding{true, wrong};
  return Finding{false,
                 fmt::format("{} The MMU still holds the older PTE {:#x}. Run sfence.vma after "
                             "changing a PTE, or satp with the same ASID.",
                             wrong, raw(stale->last()))};
}

std::optional<TranslationCheck::Finding> TranslationCheck::judge_usage_bits(
    const CoreResponse& response) {
  const std::uint64_t bits = pte::usage_bits(access_);
  const Pte leaf = ram_.read<Pte>(expected_.last_read);
  const bool wrote_own_pte = raw(response.paddr) / 8 == raw(expected_.last_read) / 8;
  Path path = expected_.path;
  path.ptes.at(path.length - 1) = pte::with(path.last(), bits);
  if (pte::has_all(leaf, bits) || wrote_own_pte) {
    remember(path);
    return std::nullopt;
  }
  const bool lacks_m = !pte::has_all(leaf, bits & pte::kModified);
  const bool is_stale = find_remembered([&](const Path& held) {
                          return pte::is_leaf(held.last()) && pte::has_all(held.last(), bits);
                        }).has_value();
  if (is_stale && !lacks_m) {
    ++hits_with_r_clear_;
    return std::nullopt;
  }
  const auto leads_elsewhere = [&](const Path& held) {
    const Outcome outcome = follow(held);
    return agrees(outcome, response) && outcome.last_read != expected_.last_read;
  };
  const std::string_view excuse =
      is_stale ? " The TLB still holds it with M set, so the page looks clean and is not. Run "
                 "sfence.vma after clearing M."
      : find_remembered(leads_elsewhere) ? " The MMU still points to an older table. Run "
                                           "sfence.vma, with no address, after changing a pointer."
                                         : "";
  return Finding{excuse.empty(), fmt::format("the {} at {:#x} left {} clear in the PTE at {:#x}.{}",
                                             name_of(access_), raw(vaddr_), lacks_m ? "M" : "R",
                                             raw(expected_.last_read), excuse)};
}

}  // namespace pagewave
