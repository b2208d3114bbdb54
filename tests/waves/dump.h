// Reads a VCD file back, by the cycle numbers of its clock.cycle signal.
#pragma once

#include <cstdint>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace pagewave::test {

class Dump {
 public:
  explicit Dump(const std::string& text) {
    std::istringstream words(text);
    std::string scope;
    for (std::string word, type, width, code, name; words >> word && word != "$enddefinitions";) {
      if (word == "$scope") words >> type >> scope;
      if (word == "$var" && words >> type >> width >> code >> name)
        names_[code] = scope + "." + name;
    }
    for (std::string word, code; words >> word;) {
      if (word[0] == '#') {
        close_instant();
      } else if (word[0] == 'b' || word[0] == 's') {
        words >> code;
        now_[names_.at(code)] = word.substr(1);
      } else if (word[0] != '$') {
        now_[names_.at(word.substr(1))] = word.substr(0, 1);
      }
    }
    close_instant();
  }

  // A state's name, or "z".
  std::string text(std::uint64_t cycle, const std::string& signal) const {
    return cycles_.at(cycle).at(signal);
  }
  std::uint64_t at(std::uint64_t cycle, const std::string& signal) const {
    return std::stoull(text(cycle, signal), nullptr, 2);
  }
  std::vector<std::uint64_t> cycles_with(const std::string& signal,
                                         const std::string& value = "1") const {
    std::vector<std::uint64_t> found;
    for (const auto& [cycle, values] : cycles_) {
      if (values.at(signal) == value) found.push_back(cycle);
    }
    return found;
  }
  std::uint64_t first() const { return cycles_.begin()->first; }
  std::uint64_t last() const { return cycles_.rbegin()->first; }
  std::size_t drawn_cycles() const { return cycles_.size(); }
  bool has(const std::string& signal) const { return now_.count(signal) != 0; }

 private:
  using Values = std::map<std::string, std::string>;

  void close_instant() {
    if (has("clock.cycle")) cycles_.emplace(std::stoull(now_["clock.cycle"], nullptr, 2), now_);
  }

  Values names_;  // by code
  Values now_;
  std::map<std::uint64_t, Values> cycles_;
};

}  // namespace pagewave::test
