// --save-references: each reference of user mode that did not fault, as a .pwt file. Each value of
// satp is a process. If the guest marks a region, only that is kept.
#pragma once

#include "tb/io/files.h"
#include "tb/trace/formats/compact.h"

namespace pagewave {

class ReferenceSaver {
 public:
  explicit ReferenceSaver(std::string path);

  void add(VirtualAddress address, Access access, std::uint64_t satp);
  void begin_region();
  void end_region() { is_paused_ = true; }
  // Returns what to tell the user.
  std::string finish();

 private:
  struct Output {
    explicit Output(const std::string& path);

    OutputFile file;
    CompactWriter writer;
    Batch batch;
    std::vector<std::uint64_t> spaces;  // the satp of each process
    std::size_t current = 0;
    std::uint64_t references = 0;
  };

  std::string path_;
  std::unique_ptr<Output> output_;
  bool has_region_ = false;
  bool is_paused_ = false;
};

}  // namespace pagewave
