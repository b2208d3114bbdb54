#include "tb/trace/workloads.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "hw/arch/bits.h"
#include "hw/arch/errors.h"
#include "sw/vm/limits.h"

namespace pagewave {
namespace {

Generator uniform(const KeyValues& keys, std::uint64_t page_bytes) {
  const std::uint64_t pages = keys.number("pages");
  return {keys.number("refs"),
          [=](auto /*index*/, Random& random) { return random.below(pages) * page_bytes; }};
}

Generator eighty_twenty(const KeyValues& keys, std::uint64_t page_bytes) {
  const std::uint64_t hot = keys.number("pages") / 5;
  const std::uint64_t cold = keys.number("pages") - hot;
  if (hot == 0) keys.refuse("a fifth of the pages are hot, so give at least pages=5.");
  return {keys.number("refs"), [=](auto /*index*/, Random& random) {
            return (random.percent(80) ? random.below(hot) : hot + random.below(cold)) * page_bytes;
          }};
}

Generator loop(const KeyValues& keys, std::uint64_t page_bytes) {
  const std::uint64_t pages = keys.number("pages");
  return {keys.number("refs"),
          [=](std::uint64_t index, Random& /*random*/) { return index % pages * page_bytes; }};
}

// base^(hundredths / 100) from products and square roots, because libraries round pow differently.
double portable_power(double base, std::uint64_t hundredths) {
  double power = 1;
  for (; hundredths >= 100; hundredths -= 100) power *= base;
  for (int place = 0; place < 20 && hundredths != 0; ++place) {
    base = std::sqrt(base);
    hundredths *= 2;
    if (hundredths >= 100) power *= base;
    hundredths %= 100;
  }
  return power;
}

Generator zipf(const KeyValues& keys, std::uint64_t page_bytes) {
  const std::uint64_t skew = keys.number("skew");
  std::vector<std::uint64_t> weight_up_to(keys.number("pages"));
  std::uint64_t total = 0;
  for (std::size_t page = 0; page < weight_up_to.size(); ++page) {
    total +=
        static_cast<std::uint64_t>(0x1p36 / portable_power(static_cast<double>(page + 1), skew));
    weight_up_to[page] = total;
  }
  return {keys.number("refs"), [=](auto /*index*/, Random& random) {
            const auto page =
                std::upper_bound(weight_up_to.begin(), weight_up_to.end(), random.below(total));
            return static_cast<std::uint64_t>(page - weight_up_to.begin()) * page_bytes;
          }};
}

Generator phases(const KeyValues& keys, std::uint64_t page_bytes) {
  const std::uint64_t pages = keys.number("pages");
  const std::uint64_t set = keys.number("set");
  const std::uint64_t length = keys.number("length");
  if (set > pages) keys.refuse("set must not exceed pages.");
  return {keys.number("refs"),
          [=, first = std::uint64_t{0}](std::uint64_t index, Random& random) mutable {
            if (index % length == 0) first = random.below(pages - set + 1);
            return (first + random.below(set)) * page_bytes;
          }};
}

Generator matrix(const KeyValues& keys, std::uint64_t /*page_bytes*/) {
  const std::uint64_t rows = keys.number("rows");
  const std::uint64_t columns = keys.number("columns");
  const std::uint64_t element = keys.number("element");
  const bool by_rows = keys.word("by") == "rows";
  return {rows * columns, [=](std::uint64_t index, Random& /*random*/) {
            return (by_rows ? index : index % rows * columns + index / rows) * element;
          }};
}

std::vector<Key> with_common_keys(std::vector<Key> keys) {
  keys.push_back(number_key("writes", "0", 0, 100, "the percentage that are writes"));
  keys.push_back(number_key("gap", "0", 0, low_bits(32), "cycles of other work before each"));
  keys.push_back(number_key("seed", "--seed", 0, low_bits(64), "for this workload alone"));
  return keys;
}

std::vector<Key> paged_keys(std::string_view pages, std::vector<Key> own = {}) {
  own.insert(own.begin(), {number_key("pages", pages, 1, kMostPages, "how many there are"),
                           number_key("refs", "10000", 1, bit(40), "the length of the trace")});
  return with_common_keys(std::move(own));
}

class WorkloadTrace final : public Trace {
 public:
  WorkloadTrace(const WorkloadInfo& info, const KeyValues& keys, const TraceOptions& options)
      : name_(keys.text()),
        generator_(info.make(keys, bit(options.offset_bits))),
        writes_(keys.number("writes")),
        gap_(static_cast<std::uint32_t>(keys.number("gap"))),
        // Streams of their own, so that writes= moves no page and no policy's draws match these.
        pages_(Random(keys.given("seed") ? keys.number("seed") : options.seed).next()),
        accesses_(pages_.next()) {}

  bool read(Batch& batch) override {
    batch.resize(std::min<std::uint64_t>(kBatchSize, generator_.references - index_));
    for (Reference& reference : batch) {
      reference = {VirtualAddress{generator_.address(index_++, pages_)},
                   gap_,
                   {},
                   accesses_.percent(writes_) ? Access::kStore : Access::kLoad};
    }
    return !batch.empty();
  }

  TraceNotes notes() const override {
    TraceNotes notes;
    notes.name = name_;
    notes.read_as = "workload";
    notes.pages_are_decimal = true;
    notes.radix = Radix::kDecimal;
    return notes;
  }

 private:
  std::string name_;
  Generator generator_;
  std::uint64_t writes_;
  std::uint32_t gap_;
  Random pages_;
  Random accesses_;
  std::uint64_t index_ = 0;
};

}  // namespace

const std::vector<WorkloadInfo>& all_workloads() {
  static const std::vector<WorkloadInfo> workloads = {
      {"uniform", "every page is as likely: no locality", paged_keys("100"), uniform},
      {"80-20", "80% of references go to 20% of the pages", paged_keys("100"), eighty_twenty},
      {"loop", "the pages in order, again and again", paged_keys("50"), loop},
      {"zipf", "page i is drawn in proportion to 1/(i+1)^s",
       paged_keys("100", {number_key("skew", "100", 0, 400, "s, in hundredths")}), zipf},
      {"phases", "uniform within a run of pages that jumps now and then",
       paged_keys("100", {number_key("set", "10", 1, kMostPages, "pages in a phase"),
                          number_key("length", "1000", 1, bit(40), "references in a phase")}),
       phases},
      {"matrix", "each element of a matrix that is stored by rows",
       with_common_keys({word_key("by", {"rows", "columns"}, "the order of the walk"),
                         number_key("rows", "128", 1, bit(20), "of the matrix"),
                         number_key("columns", "1024", 1, bit(20), "of the matrix"),
                         number_key("element", "4", 1, 4096, "its size in bytes")}),
       matrix}};
  return workloads;
}

std::unique_ptr<Trace> generate_workload(std::string_view text, const TraceOptions& options) {
  const std::string name = KeyValues::name_in(text);
  std::vector<std::string_view> names;
  for (const WorkloadInfo& info : all_workloads()) {
    if (info.name == name) {
      return std::make_unique<WorkloadTrace>(info, KeyValues("--workload", text, info.keys),
                                             options);
    }
    names.push_back(info.name);
  }
  throw InputError(fmt::format("--workload: there is no {}. {}", quote(name), offer(name, names)));
}

}  // namespace pagewave
