// Containers over the frames, used on both sides of the hardware/software line.
#pragma once

#include <vector>

#include "hw/arch/bits.h"
#include "hw/arch/types.h"

namespace pagewave {

// An array that only a Frame can index.
template <class T>
class PerFrame {
 public:
  explicit PerFrame(std::size_t frames, const T& initial = T{}) : items_(frames, initial) {}

  T& operator[](Frame frame) { return items_[raw(frame)]; }
  const T& operator[](Frame frame) const { return items_[raw(frame)]; }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  std::size_t size() const { return items_.size(); }

 private:
  std::vector<T> items_;
};

// A set of frames, one bit each. Iteration runs from the lowest frame up.
class FrameSet {
 public:
  static constexpr unsigned kWordBits = 64;

  class Iterator {
   public:
    Iterator(const FrameSet& set, Frame frame) : set_(&set), frame_(frame) {}
    Frame operator*() const { return frame_; }
    bool operator!=(const Iterator& other) const { return frame_ != other.frame_; }
    Iterator& operator++() {
      frame_ = set_->first_from(raw(frame_) + 1);
      return *this;
    }

   private:
    const FrameSet* set_;
    Frame frame_;
  };

  explicit FrameSet(std::size_t capacity)
      : words_((capacity + kWordBits - 1) / kWordBits), capacity_(capacity) {}

  static FrameSet all(std::size_t capacity) {
    FrameSet set(capacity);
    for (std::size_t index = 0; index < set.word_count(); ++index) set.set_word(index, ~0ULL);
    return set;
  }

  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  bool empty() const { return size_ == 0; }
  bool full() const { return size_ == capacity_; }

  bool contains(Frame frame) const {
    return (words_[raw(frame) / kWordBits] & bit(raw(frame) % kWordBits)) != 0;
  }

  void insert(Frame frame) {
    size_ += contains(frame) ? 0U : 1U;
    words_[raw(frame) / kWordBits] |= bit(raw(frame) % kWordBits);
  }

  void erase(Frame frame) {
    size_ -= contains(frame) ? 1U : 0U;
    words_[raw(frame) / kWordBits] &= ~bit(raw(frame) % kWordBits);
  }

  Iterator begin() const { return {*this, first_from(0)}; }
  Iterator end() const { return {*this, Frame{capacity_}}; }

  // The first member at or after `frame`, going round past the end. The set must not be empty.
  Frame round_from(Frame frame) const {
    const Frame found = first_from(raw(frame));
    return raw(found) < capacity_ ? found : first_from(0);
  }

  Frame after(Frame frame) const { return round_from(Frame{raw(frame) + 1}); }

  // How many members lie below `frame`.
  std::size_t rank_of(Frame frame) const {
    if (full()) return raw(frame);
    const std::size_t last = raw(frame) / kWordBits;
    std::size_t rank = ones_in(words_[last] & (bit(raw(frame) % kWordBits) - 1));
    for (std::size_t index = 0; index < last; ++index) rank += ones_in(words_[index]);
    return rank;
  }
  // The member with `rank` members below it.
  Frame at(std::size_t rank) const {
    if (full()) return Frame{rank};
    std::size_t index = 0;
    for (; rank >= ones_in(words_[index]); ++index) rank -= ones_in(words_[index]);
    std::uint64_t rest = words_[index];
    for (; rank > 0; --rank) rest &= rest - 1;
    return Frame{index * kWordBits + lowest_set_bit(rest)};
  }

  std::size_t word_count() const { return words_.size(); }
  std::uint64_t word(std::size_t index) const { return words_[index]; }

  void set_word(std::size_t index, std::uint64_t members) {
    members &= low_bits(static_cast<unsigned>(capacity_ - index * kWordBits));
    size_ += ones_in(members);
    size_ -= ones_in(words_[index]);
    words_[index] = members;
  }

 private:
  static std::size_t ones_in(std::uint64_t word) {
    return static_cast<std::size_t>(__builtin_popcountll(word));
  }

  // Returns the capacity if there is no member from `start` on.
  Frame first_from(std::uint64_t start) const {
    if (start >= capacity_) return Frame{capacity_};
    std::size_t index = start / kWordBits;
    std::uint64_t rest = words_[index] & ~(bit(start % kWordBits) - 1);
    while (rest == 0) {
      if (++index == words_.size()) return Frame{capacity_};
      rest = words_[index];
    }
    return Frame{index * kWordBits + lowest_set_bit(rest)};
  }

  std::vector<std::uint64_t> words_;
  std::size_t capacity_;
  std::size_t size_ = 0;
};

}  // namespace pagewave
