// A user's VHDL, which GHDL turns into Verilog for everything else to use.
#pragma once

#include "tb/rtl/adapter.h"

namespace pagewave {

// In lower case, and without the test benches, which have no ports.
std::vector<std::string> vhdl_entities_in(const std::string& folder);

std::string verilog_of_entity(const std::string& folder, std::string_view name);

// Adds NAME.v for each entity that is a translation_unit, a scheme, or named after a module of
// ours, and for each that one of `files` uses. Its generics become parameters, which as yet do
// nothing.
void add_verilog_of_vhdl(const std::string& folder, std::map<std::string, std::string>& files);

// Makes those files again, with the values that this design gives their parameters.
void set_generics_of_vhdl(const std::string& folder, AdaptedRtl& rtl);

}  // namespace pagewave
