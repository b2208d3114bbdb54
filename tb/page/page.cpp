#include "tb/page/page.h"

#include <fmt/format.h>

#include <vector>

#include "tb/io/embedded.h"

namespace pagewave {
namespace {

// With no '<' in it, nothing that a user named can end the script element.
std::string json_for_html(std::string_view json) {
  std::string text;
  for (const char letter : json) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

// Folder by folder, and within each in the order of their names. There is no bundler, so that the
// native build needs no Node.
std::string joined_files(const std::vector<std::string_view>& folders, std::string_view ending) {
  std::string text;
  for (const std::string_view folder : folders) {
    const std::string start = fmt::format("tb/page/{}/", folder);
    for (const auto& [name, content] : embedded_files()) {
      if (name.rfind(start, 0) == 0 && name.substr(name.rfind('.')) == ending) text += content;
    }
  }
  return text;
}

}  // namespace

std::string html_page(PageKind kind, std::string_view json) {
  using Folders = std::vector<std::string_view>;
  const Folders folders = kind == PageKind::kSweep ? Folders{"common", "sweep"}
                                                   : Folders{"common", "waves", "steps", "run"};
  return fmt::format(fmt::runtime(embedded_files().at("tb/page/page.html")),
                     fmt::arg("style", joined_files(folders, ".css")),
                     fmt::arg("data", json_for_html(json)),
                     fmt::arg("code", joined_files(folders, ".js")));
}

}  // namespace pagewave
