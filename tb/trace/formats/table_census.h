// What each field of an unknown table holds, over the whole file and in bounded memory.
#pragma once

#include <set>

#include "tb/trace/formats/line_format.h"

namespace pagewave {

// A number up to this is more likely a count, a size or a process than an address.
inline constexpr std::uint64_t kLargestSmallNumber = 4095;

class FieldCensus {
 public:
  void add(std::string_view word);

  std::uint64_t rows() const { return rows_; }
  bool are_ops() const { return rows_ > 0 && ops_ == rows_; }
  // Most are operations, or words such as ReadReq.
  bool hint_at_ops() const { return (ops_ + op_hints_) * 2 > rows_; }
  bool are_numbers() const { return rows_ > 0 && numbers_ == rows_; }
  // Words with addresses inside, or words and numbers mixed: something in it would be lost.
  bool is_free_text() const {
    return hides_address_ || (numbers_with_digits_ > 0 && !are_numbers());
  }

  // These mean something only if are_numbers.
  bool are_hex() const { return are_hex_; }
  bool are_sizes() const { return are_sizes_; }
  bool is_flag() const { return largest_ == 1 && distinct() == 2 && !are_hex_; }
  bool is_large() const { return largest_ > kLargestSmallNumber; }
  std::uint64_t largest() const { return largest_; }
  std::size_t distinct() const { return seen_.size(); }  // counted up to kMostDistinct
  bool rise() const { return never_fall_ && rises_ >= 2 && (rises_ + 1) * 2 > rows_; }
  bool count_lines() const { return rise() && largest_ - smallest_ + 1 == rows_; }
  // If they are taken for addresses.
  bool span_pages() const {
    return large_ones_ * 2 >= rows_ && (are_hex_ || largest_ - smallest_ > kLargestSmallNumber);
  }

 private:
  static constexpr std::size_t kMostDistinct = 4096;

  std::uint64_t rows_ = 0;
  std::uint64_t ops_ = 0;
  std::uint64_t op_hints_ = 0;
  std::uint64_t numbers_ = 0;
  std::uint64_t numbers_with_digits_ = 0;  // unlike "add"
  std::uint64_t large_ones_ = 0;
  std::uint64_t rises_ = 0;
  std::uint64_t smallest_ = ~std::uint64_t{0};
  std::uint64_t largest_ = 0;
  std::set<std::uint64_t> seen_;
  bool are_hex_ = false;
  bool are_sizes_ = true;
  bool never_fall_ = true;
  bool hides_address_ = false;
};

struct TableCensus {
  struct Line {
    std::uint64_t number;
    std::string text;
  };

  // Uses the file up.
  explicit TableCensus(const Sample& sample);

  std::vector<FieldCensus> fields;
  std::uint64_t rows = 0;
  std::vector<Line> first_rows;   // at most two
  bool has_heading = false;       // lines of another shape come before them
  std::optional<Line> odd_line;   // the first of another shape after that
  bool starts_processes = false;  // it has START or STOP lines
};

}  // namespace pagewave
