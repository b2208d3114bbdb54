// A web page as one file, with its data, style and scripts inside. The scripts are in the folders
// beside this file, and scripts/web joins the same ones into the page that runs the model itself.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pagewave {

enum class PageKind : std::uint8_t { kRun, kSweep };

// `json` is what the page's scripts know as `data`; tb/page/types says what they expect of it.
std::string html_page(PageKind kind, std::string_view json);

}  // namespace pagewave
