#include "tb/config/config_file.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "hw/arch/errors.h"
#include "tb/config/config_text.h"
#include "tb/io/files.h"

namespace pagewave {
namespace {

constexpr std::string_view kConfigFormatVersion = "1";
constexpr std::uint64_t kMostConfigBytes = bit(20);

class ConfigReader {
 public:
  ConfigReader(std::string path, const std::vector<OptionText>& options) : path_(std::move(path)) {
    for (const OptionText& option : options) known_.push_back(option.name);
  }

  // A table only groups keys, but may lend them its name: [tlb] entries is tlb-entries.
  void read(const toml::table& table, const std::string& table_name) {
    for (const auto& [key, node] : table) {
      const std::string name = KeyValues::name_in(key.str());
      if (table_name.empty() && key.str() == "start" && node.is_table()) continue;
      if (node.is_table()) {
        read(*node.as_table(), name);
      } else {
        take(is_known(table_name + "-" + name) ? table_name + "-" + name : name, node);
      }
    }
  }

  ConfigFile finish() { return std::move(file_); }

 private:
  bool is_known(const std::string& name) const {
    return std::find(known_.begin(), known_.end(), name) != known_.end();
  }

  std::string origin_of(const toml::node& node) const {
    return fmt::format("{}: line {}", path_, node.source().begin.line);
  }

  [[noreturn]] void refuse(const toml::node& node, std::string_view mend) const {
    throw InputError(fmt::format("{}: {}", origin_of(node), mend));
  }

  std::vector<std::string> values_in(const toml::node& node) const {
    if (node.is_string()) return {node.as_string()->get()};
    if (node.is_integer()) return {std::to_string(node.as_integer()->get())};
    if (node.is_boolean()) return {node.as_boolean()->get() ? "1" : "0"};
    if (!node.is_array() || node.as_array()->empty()) {
      refuse(node, "give a whole number, true or false, text in quotes, or an array of them.");
    }
    std::vector<std::string> values;
    for (const toml::node& element : *node.as_array()) {
      for (std::string& value : values_in(element)) values.push_back(std::move(value));
    }
    return values;
  }

  void take(const std::string& name, const toml::node& node) {
    if (!is_known(name))
      refuse(node, fmt::format("there is no key {}. {}", quote(name), offer(name, known_)));
    std::vector<std::string> values = values_in(node);
    if (name == "traces" || name == "trace" || name == "rtl-dir" || name == "waves") {
      for (std::string& value : values) {
        if (!value.empty() && value != "-")
          value = std::filesystem::path(path_).parent_path() / value;
      }
    }
    if (name == "format-version") {
      if (values.front() != kConfigFormatVersion) refuse(node, "this file needs a newer pagewave.");
    } else if (name == "traces" || name == "trace") {
      file_.traces = values;
    } else if (name == "workloads" || name == "workload") {
      file_.workloads = values;
    } else if (file_.settings.emplace(name, join({values.begin(), values.end()}, ",")).second) {
      file_.origins[name] = origin_of(node);
    } else {
      refuse(node, fmt::format("{} is given twice; keep one.", name));
    }
  }

  std::string path_;
  std::vector<std::string_view> known_ = {"format-version", "traces",   "trace",   "refs",
                                          "workloads",      "workload", "together"};
  ConfigFile file_;
};

}  // namespace

ConfigFile read_config_file(const std::string& path, const std::vector<OptionText>& options) {
  return parse_config_file(path, read_file("--config", path, kMostConfigBytes), options);
}

ConfigFile parse_config_file(const std::string& path, std::string_view content,
                             const std::vector<OptionText>& options) {
  ConfigReader reader(path, options);
  try {
    const std::string text = config_text(path, content);
    const toml::table table = toml::parse(text);
    reader.read(table, "");
    ConfigFile file = reader.finish();
    // make_config reads it, once the machine is known. The whole text keeps the lines' numbers.
    if (table["start"].is_table()) file.settings["start"] = text;
    return file;
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}: line {}: {}. A line looks like: disk-latency = \"8ms\"", path,
                                 error.source().begin.line, error.description()));
  }
}

}  // namespace pagewave
