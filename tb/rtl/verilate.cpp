#include "tb/rtl/verilate.h"

#include <fmt/format.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/io/cache.h"
#include "tb/io/embedded.h"
#include "tb/io/files.h"
#include "tb/io/hash.h"
#include "tb/io/subprocess.h"
#include "tb/rtl/adapter.h"
#include "tb/rtl/harness.h"
#include "tb/rtl/run_verilator.h"
#include "tb/rtl/unit_ports.h"
#include "tb/rtl/users_files.h"

namespace pagewave {
namespace {

namespace fs = std::filesystem;
using CommandWords = std::vector<std::string>;

struct Toolchain {
  std::string compiler;
  std::string versions;
};

std::string find_compiler() {
  for (const char* name : {"g++", "c++", "clang++"}) {
    if (find_program(name)) return name;
  }
  require_program("g++", "running the RTL", "g++");
  return {};
}

// From a line such as "Verilator 5.006 2023-01-22".
std::string verilator_version() {
  constexpr std::string_view kName = "Verilator ";
  const std::string text = answer_of({"verilator", "--version"});
  const std::size_t name = text.rfind(kName);
  std::string version = name == std::string::npos ? "" : text.substr(name + kName.size());
  if (parse_number(version.substr(0, version.find('.'))).value_or(0) < 5) {
    throw InputError(fmt::format(
        "running the RTL needs Verilator 5 or later, but 'verilator --version' says {}. Debian 12 "
        "and Ubuntu 24.04 have it; elsewhere see https://verilator.org/guide/latest/install.html",
        quote(trim(text))));
  }
  return version;
}

// Perl may have printed warnings before the answer.
std::string verilator_include_folder() {
  const std::string text = answer_of({"verilator", "--getenv", "VERILATOR_ROOT"});
  const fs::path folder = fs::path(split(trim(text), '\n').back()) / "include";
  std::error_code ignored;
  if (!fs::exists(folder / "verilated.h", ignored)) {
    throw InputError(fmt::format(
        "Verilator's headers are not in {}. Unset VERILATOR_ROOT, or install Verilator again.",
        folder.string()));
  }
  return folder;
}

const Toolchain& toolchain() {
  static const Toolchain found = [] {
    require_program("verilator", "running the RTL", "verilator g++");
    const std::string version = verilator_version();
    const std::string name = find_compiler();
    return Toolchain{name,
                     version + answer_of({name, "--version"}) + answer_of({name, "-dumpmachine"})};
  }();
  return found;
}

// Only a build needs it, and each question to Verilator takes a tenth of a second.
const std::string& include_folder() {
  static const std::string folder = verilator_include_folder();
  return folder;
}

void run_tool(const CommandWords& words, const fs::path& folder, std::string_view what) {
  const ProgramResult result = run_program(words, folder);
  if (result.status != 0) refuse_to_compile(what, words.front(), result.output);
}

CommandWords compiler(bool line_coverage, bool traced, const CommandWords& rest) {
  CommandWords words = {toolchain().compiler,
                        "-std=c++17",
                        "-O1",
                        "-fPIC",
                        "-fvisibility=hidden",
                        "-w",
                        "-DVL_USER_FATAL",
                        "-DVL_USER_FINISH",
                        "-DVL_TIME_CONTEXT",
                        "-DVL_PRINTF(...)=fprintf(stderr, __VA_ARGS__)",  // $display
                        fmt::format("-DVM_COVERAGE={:d}", line_coverage),
                        fmt::format("-DVM_TRACE={:d}", traced),
                        "-I" + include_folder(),
                        "-I" + include_folder() + "/vltstd"};
  words.insert(words.end(), rest.begin(), rest.end());
  return words;
}

std::string hash_of(const CommandWords& words) {
  return Hash().add(toolchain().versions).add(shell_words(words)).hex();
}

// Verilator's own library takes longer to compile than most designs, and is the same for all.
fs::path runtime_object(bool line_coverage, bool traced) {
  const CommandWords words = compiler(line_coverage, traced, {"-c", "runtime.cpp"});
  const auto build = [&](const fs::path& folder) {
    std::string text = "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n";
    if (traced) text += "#include \"verilated_vcd_c.cpp\"\n";
    if (line_coverage) text += "#include \"verilated_cov.cpp\"\n";
    write_file("the cache", folder / "runtime.cpp", text);
    run_tool(words, folder, "Verilator's run-time library");
  };
  return cached_folder("runtime-" + hash_of(words), build) / "runtime.o";
}

// From the model's header, where each port is a line such as "VL_IN8(&clk_i,0,0);".
std::string ports_macro(const std::string& header) {
  std::string macro = "#define PAGEWAVE_PORTS";
  for (const std::string_view line : split(header, '\n')) {
    if (line.rfind("VL_IN", 0) != 0 && line.rfind("VL_OUT", 0) != 0) continue;
    const auto parts = split(line.substr(0, line.find(')')).substr(line.find('&') + 1), ',');
    macro += fmt::format(" PAGEWAVE_{}({}, {} - {} + 1)",
                         line.rfind("VL_IN64", 0) == 0 ? "LONG_INPUT" : "PORT", parts.at(0),
                         parts.at(1), parts.at(2));
  }
  if (macro.find("(clk_i,") == std::string::npos) {
    throw InputError(
        "the port clk_i is not in the header that Verilator wrote. Keep that port in your top "
        "module; if it is there, pagewave cannot read this version of Verilator.");
  }
  return macro + "\n";
}

// Whether the design keeps state outside its signals, as in a queue or an object.
bool uses_heap(const fs::path& generated) {
  for (const fs::path& file : fs::directory_iterator(generated)) {
    if (file.extension() != ".h") continue;
    const std::string header = read_file("the cache", file);
    for (const std::string_view type : {"VlQueue", "VlAssocArray", "VlClassRef"}) {
      if (header.find(type) != std::string::npos) return true;
    }
  }
  return false;
}

// One translation unit, so that Verilator's headers are parsed once.
std::string library_source(const fs::path& generated, bool is_harnessed) {
  std::string text =
      fmt::format("#define PAGEWAVE_HARNESSED {:d}\n#define PAGEWAVE_USES_HEAP {:d}\n",
                  is_harnessed, uses_heap(generated));
  for (const fs::path& file : fs::directory_iterator(generated)) {
    if (file.extension() == ".cpp")
      text += fmt::format("#include \"{}\"\n", file.filename().string());
  }
  return text + ports_macro(read_file("the cache", generated / "Vtop.h")) +
         std::string(embedded_files().at("tb/rtl/shim.cpp.in"));
}

std::string checks_for(const AdaptedRtl& rtl) {
  std::string text;
  for (const std::string_view line : split(embedded_files().at("tb/rtl/checks.sv"), '\n')) {
    const std::string file =
        line.rfind("bind ", 0) == 0 ? fmt::format("{}.sv", split(line, ' ').at(1)) : "";
    // A netlist is one file, and has none of the signals.
    if (file.empty() ||
        (rtl.files.size() > 1 && rtl.files.count(file) != 0 && rtl.users_files.count(file) == 0))
      text += fmt::format("{}\n", line);
  }
  return text;
}

}  // namespace

fs::path verilated_library(const RtlSources& sources, const RtlDesign& design, bool line_coverage) {
  CommandWords verilate = {"verilator",      "--cc",       "--prefix",    "Vtop",
                           "--Mdir",         "generated",  "-O3",         "--assert",
                           "--no-timing",    "-Wno-fatal", "-Wno-lint",   "-Wno-style",
                           "--x-assign",     "0",          "--x-initial", "0",
                           "--unroll-count", "256",        "public.vlt"};
  verilate.insert(verilate.end(), {"--timescale-override", "1ns/1ns"});  // $time counts cycles
  const bool traced = !sources.user_folder().empty();
  const std::string tracing = traced ? tracing_rules(sources) : "";
  if (traced) {
    verilate.insert(verilate.end(), {"-Wwarn-WIDTH", "-Wwarn-LATCH", "--trace", "--trace-structs",
                                     "--trace-underscore", "--no-trace-params", "--trace-max-array",
                                     "4096", "--trace-max-width", "65536", "tracing.vlt"});
  }
  if (line_coverage) verilate.emplace_back("--coverage-line");
  AdaptedRtl rtl = adapt(sources, design);
  rtl.files["pagewave_checks.sv"] = checks_for(rtl);
  const bool is_harnessed = !line_coverage && fits_harness(rtl);
  verilate.insert(verilate.end(),
                  {"--top-module", std::string(is_harnessed ? kHarness : design.top)});
  if (is_harnessed) {
    rtl.files[fmt::format("{}.sv", kHarness)] = harness_for(rtl.design);
  } else {
    for (const auto& [name, value] : rtl.design.parameters)
      verilate.push_back(fmt::format("-G{}={}", name, value));
  }
  Hash files;
  for (const auto& [name, text] : rtl.files) files.add(name).add(text);
  const std::string_view public_signals = embedded_files().at("tb/rtl/public.vlt");
  const std::string key = Hash()
                              .add(hash_of(verilate))
                              .add(files.hex())
                              .add(public_signals)
                              .add(tracing)
                              .add(embedded_files().at("tb/rtl/shim.cpp.in"))
                              .hex();

  const auto build = [&](const fs::path& folder) {
    include_folder();  // first, since a broken installation fails obscurely later
    fmt::print(
        stderr, "Verilating {} (first use; it is cached in {})\n",
        design.top == "mmu" && own_unit_of(sources) ? "your translation_unit" : design.describe(),
        cache_root().string());
    const fs::path work = folder / "work";
    fs::create_directory(work);
    write_file("the cache", work / "public.vlt", public_signals);
    write_file("the cache", work / "tracing.vlt", tracing);
    for (const std::string& name : rtl.write_to(work)) verilate.push_back(name);
    const std::string what =
        sources.user_folder().empty() ? "the RTL" : "--rtl-dir " + sources.user_folder();
    write_file("the cache", folder / "warnings.txt", run_verilator(verilate, work, what));
    write_file("the cache", work / "library.cpp", library_source(work / "generated", is_harnessed));
    run_tool(compiler(line_coverage, traced,
                      {"-shared", "-pthread", "-Igenerated", "library.cpp",
                       runtime_object(line_coverage, traced), "-o", "../library.so"}),
             work, what);
    fs::remove_all(work);
  };
  const fs::path folder = cached_folder(design.top + "-" + key, build);
  show_users_warnings(sources, read_file("the cache", folder / "warnings.txt"));
  return folder / "library.so";
}

}  // namespace pagewave
