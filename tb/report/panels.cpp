#include "tb/report/panels.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/memory/given_tables.h"
#include "tb/config/quantities.h"
#include "tb/output/access_figures.h"
#include "tb/output/steps.h"

namespace pagewave {
namespace {

constexpr std::size_t kRowsOfALargePart = 16;

// The rows from `first` up to `end`.
struct Stretch {
  std::size_t first;
  std::size_t end;

  bool holds(std::size_t row) const { return row >= first && row < end; }
};

Stretch rows_around(std::size_t row, Stretch all) {
  if (all.end - all.first <= StepRecorder::kMostFrames) return all;
  const std::size_t first = row - (row - all.first) % kRowsOfALargePart;
  return {first, std::min(first + kRowsOfALargePart, all.end)};
}

// A TLB or a cache.
struct Sets {
  std::size_t sets;
  std::size_t ways;
  std::size_t searched_set;
  std::optional<std::size_t> found_slot;
};

Panel sets_panel(const MachineState& state, const Sets& array, const Table::Row& header,
                 const std::function<Table::Row(std::uint32_t)>& cells) {
  const Stretch set{array.searched_set * array.ways, (array.searched_set + 1) * array.ways};
  const std::size_t slots = array.sets * array.ways;
  Stretch shown{0, slots};
  if (slots > kRowsOfALargePart) {
    shown = rows_around(array.found_slot.value_or(set.first), set);
    const auto is_empty = [&](std::size_t slot) {
      return cells(static_cast<std::uint32_t>(slot)).empty();
    };
    // One empty row stands for all those after it.
    while (shown.end > shown.first + 1 && is_empty(shown.end - 1) && is_empty(shown.end - 2))
      --shown.end;
  }
  const auto with_place = [&](const std::string& set_name, const std::string& way, Table::Row row) {
    if (array.ways > 1 || array.sets == 1) row.insert(row.begin(), way);
    if (array.sets > 1) row.insert(row.begin(), set_name);
    return row;
  };
  Panel panel{{with_place("set", "way", header), {}}, ""};
  for (std::size_t slot = shown.first; slot < shown.end; ++slot) {
    Table::Row row = cells(static_cast<std::uint32_t>(slot));
    row.resize(header.size());
    if (set.holds(slot)) panel.searched.push_back(slot - shown.first);
    if (slot == array.found_slot) panel.found = slot - shown.first;
    panel.table.rows.push_back(with_place(state.number(slot / array.ways, ceil_log2(array.sets)),
                                          std::to_string(slot % array.ways), std::move(row)));
  }
  if (panel.table.rows.size() < slots) panel.note = fmt::format("part of {}", with_commas(slots));
  return panel;
}

std::string next_table_at(PhysicalAddress address) {
  return fmt::format("the next table, at {:#x}", raw(address));
}

}  // namespace

Panel tlb_panel(const MachineState& state, const TlbArray& tlb, Page page, Asid asid) {
  const TlbConfig& config = tlb.config();
  const TlbSlot slot = tlb.find(page, asid);
  Sets array{config.sets, config.ways, static_cast<std::size_t>(raw(page) % config.sets), {}};
  if (slot != TlbArray::kNoSlot) array.found_slot = raw(slot);
  const bool has_tag = config.sets > 1;
  return sets_panel(
      state, array, has_tag ? Table::Row{"tag", "page", "frame"} : Table::Row{"page", "frame"},
      [&](std::uint32_t index) {
        const TlbEntry& entry = tlb.entry(TlbSlot{index});
        if (!entry.valid) return Table::Row{};
        Table::Row row{state.page_name(entry), state.frame_name(Frame{pte::ppn(entry.pte)})};
        if (has_tag) row.insert(row.begin(), state.number(raw(entry.page) / config.sets));
        return row;
      });
}

Panel cache_panel(const MachineState& state, CacheLevel level, const Retirement& access) {
  const Cache& cache = *state.hardware().caches->cache(level);
  const CacheConfig& config = cache.config();
  const std::uint32_t set = config.set_of(access.address, access.reference.address);
  Sets array{config.sets, config.ways, set, {}};
  // Cache::find would leave a hint behind.
  for (Cache::Slot slot = set * config.ways; slot < (set + 1) * config.ways; ++slot) {
    if (cache.is_valid(slot) && raw(cache.line_in(slot).range.first) ==
                                    raw(access.address) - config.offset_of(access.address))
      array.found_slot = slot;
  }
  const std::uint64_t tag_bytes = config.tag_bytes(state.config().os.geometry.page_bytes());
  return sets_panel(state, array, {"tag", "dirty"}, [&](Cache::Slot slot) {
    if (!cache.is_valid(slot)) return Table::Row{};
    const Cache::Line line = cache.line_in(slot);
    return Table::Row{state.number(raw(line.range.first) / tag_bytes), line.dirty ? "1" : "0"};
  });
}

Panel frames_panel(const MachineState& state, Frame found) {
  const auto found_row = static_cast<std::size_t>(raw(found));
  const Stretch shown = rows_around(found_row, {0, state.frames()});
  Panel panel{{{"frame", "page", "R", "M", std::string(state.config().os.policy.info->name)}, {}},
              ""};
  for (std::size_t row = shown.first; row < shown.end; ++row) {
    const MachineState::FrameText text = state.frame(Frame{row});
    const auto digit = [&](char bit) {
      return text.bits.empty() ? "" : text.bits.find(bit) != std::string::npos ? "1" : "0";
    };
    panel.table.rows.push_back({state.frame_name(Frame{row}), text.page, digit('R'), digit('M'),
                                std::string(trim(text.state))});
  }
  panel.found = found_row - shown.first;
  const Tracker* tracker = state.hardware().tracker;
  if (panel.table.rows.size() < state.frames()) {
    panel.note = fmt::format("part of {}", with_commas(state.frames()));
  } else if (tracker != nullptr && tracker_info(tracker->config().spec.kind).has_reference_flop) {
    panel.note = "R is the tracker's own";
  }
  return panel;
}

std::optional<std::size_t> row_of_frame(const MachineState& state, const Panel& panel,
                                        Frame frame) {
  for (std::size_t row = 0; row < panel.table.rows.size(); ++row) {
    if (panel.table.rows[row].front() == state.frame_name(frame)) return row;
  }
  return std::nullopt;
}

std::vector<WalkRow> walk_rows(const MachineState& state, const std::vector<PteRead>& reads) {
  std::vector<WalkRow> rows;
  for (const PteRead& read : reads) {
    std::string holds(kNotValid);
    if (pte::is_pointer(read.entry)) {
      holds = next_table_at(pte::table_of(read.entry));
    } else if (pte::has_all(read.entry, pte::kValid)) {
      holds = "frame " + state.frame_name(Frame{pte::ppn(read.entry)});
    }
    rows.push_back({read.level,
                    state.number(read.index, state.config().os.geometry.index_bits(read.level)),
                    fmt::format("{:#x}", raw(read.address)), "", holds});
  }
  return rows;
}

std::vector<WalkRow> walk_rows(const MachineState& state, const GivenAccess& access) {
  const Geometry& geometry = state.config().os.geometry;
  const PteLayout layout = state.config().given_memory->layout.value_or(PteLayout{});
  std::vector<WalkRow> rows;
  unsigned level = geometry.levels();
  for (const GivenEntry& entry : access.entries) {
    const Frame frame = layout.frame_in(entry.pte);
    std::string holds = --level == 0 ? "frame " + state.number(raw(frame), layout.frame_bits)
                                     : next_table_at(geometry.address_in(frame, VirtualAddress{}));
    if (!layout.has(entry.pte, PteFlag::kValid)) holds = kNotValid;
    rows.push_back(
        {level, state.number(entry.index, geometry.index_bits(level)),
         fmt::format("{:#x}", raw(entry.address)),
         entry.is_in_dump ? "0x" + hex_digits(entry.pte, geometry.pte_bytes()) : "not in the dump",
         holds});
  }
  return rows;
}

std::string table_name(const Geometry& geometry, unsigned level) {
  constexpr std::array<std::string_view, Geometry::kMostLevels> kNames = {
      "root", "second", "third", "fourth", "fifth", "sixth", "seventh"};
  return fmt::format("{} table",
                     geometry.levels() == 1 ? "page" : kNames.at(geometry.levels() - 1 - level));
}

Panel walk_panel(const MachineState& state, const std::vector<WalkRow>& rows, std::size_t count) {
  const bool is_given = state.config().has_given_tables;
  Panel panel{{{"in", "entry", "at", "holds"}, {}}, ""};
  if (is_given) panel.table.header.insert(panel.table.header.end() - 1, "PTE");
  for (std::size_t index = 0; index < count; ++index) {
    const WalkRow& row = rows[index];
    Table::Row& cells = panel.table.rows.emplace_back(Table::Row{
        table_name(state.config().os.geometry, row.level), row.index, row.address, row.holds});
    if (is_given) cells.insert(cells.end() - 1, row.pte);
    panel.found = index;
  }
  return panel;
}

// The columns of --binary, each taken to its box.
std::map<std::string, std::vector<AddressField>> address_fields(const MachineState& state,
                                                                const Retirement& access) {
  Translation translation;
  translation.retirement = access;
  const Table table = binary_figure(state, {&translation}).table;
  std::map<std::string, std::vector<AddressField>> fields;
  for (std::size_t column = 1; column < table.header.size(); ++column) {
    const std::string& name = table.header[column];
    const std::string& bits = table.rows.front()[column];
    const std::string value =
        state.number(std::stoull(bits, nullptr, 2), static_cast<unsigned>(bits.size()));
    const std::string owner = lower_case(name.substr(0, name.find(' ')));
    if (owner == "tlb" || parse_name<CacheLevel>(owner)) {
      fields[owner].push_back({name.substr(owner.size() + 1), bits, value});
    } else {
      const bool is_physical = name == "frame" || name == "address";
      fields[is_physical ? "physical" : "address"].push_back({name, bits, value});
    }
  }
  const auto physical = fields.find("physical");
  const auto whole = fields.find("address");
  if (physical != fields.end() && whole != fields.end() && whole->second.back().name == "offset")
    physical->second.push_back(whole->second.back());
  return fields;
}

}  // namespace pagewave
