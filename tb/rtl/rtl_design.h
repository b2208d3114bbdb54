// Which Verilog to build, and with which parameters.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "hw/mmu/mmu_config.h"

namespace pagewave {

// The features that a machine uses, as macros by name. rtl/ has no use for them. They tell the
// adapter what a user's module must have, and a copy of a released module chooses its parts by
// them.
using RtlDefines = std::map<std::string, std::string>;

// The project's rtl/, with the user's modules in place of those of the same name.
class RtlSources {
 public:
  // `user_folder` is --rtl-dir, or empty.
  explicit RtlSources(const std::string& user_folder);
  // One module that needs no other, such as a netlist.
  RtlSources(const std::string& module, const std::string& verilog);

  // Writes every file, and returns the names of those to compile, the package first.
  std::vector<std::string> copy_to(const std::filesystem::path& folder,
                                   const RtlDefines& defines = {}) const;

  const std::map<std::string, std::string>& files() const { return files_; }
  const std::string& hash() const { return hash_; }
  const std::string& user_folder() const { return user_folder_; }
  // With the modules of trackers from outside the project.
  const std::vector<std::string>& replaced_modules() const { return replaced_; }
  // The files of the folder that neither replace a module nor are mentioned by one that does.
  const std::vector<std::string>& files_left_behind() const { return left_behind_; }

 private:
  void take_user_files();

  std::string user_folder_;
  std::map<std::string, std::string> files_;  // name and text
  std::vector<std::string> replaced_;
  std::vector<std::string> left_behind_;
  std::string hash_;
};

// As opposed to a file that is only included.
bool is_module_file(const std::filesystem::path& path);

// The name and text of each Verilog file in a user's folder, with the VHDL that is used as Verilog.
std::map<std::string, std::string> verilog_files_in(const std::string& folder);

// The text of one of the project's own modules.
std::string_view own_module(std::string_view name);

struct RtlDesign {
  std::string top;
  std::map<std::string, std::string> parameters;  // as Verilog literals
  RtlDefines defines = {};
  std::set<std::string> unused = {};  // modules in the `generate` branches that it does not take

  // "tlb Levels=4 Ways=8"
  std::string describe() const;
};

// Parameters that a design does not read are left out, so that they cause no rebuild.
RtlDesign tlb_design(const MmuConfig& config);
RtlDesign split_tlb_design(const MmuConfig& config);  // the plain TLB, if there is no other side
RtlDesign l2_tlb_design(const MmuConfig& config);
RtlDesign walker_design(const MmuConfig& config);
RtlDesign walk_cache_design(const MmuConfig& config);
RtlDesign tracker_design(const MmuConfig& config);
RtlDesign mmu_design(const MmuConfig& config);

// The same design, with the tracker's SRAMs as flip-flops that are read within the cycle.
RtlDesign in_flip_flops(RtlDesign design);

// The scheme's own module, then those of the project's that it uses.
std::vector<std::string_view> modules_of_tracker(const TrackerSpec& spec);

}  // namespace pagewave
