// The files of page/ as one text, which embed_page.cmake makes at build time. The chunks go between its two parts.
#pragma once

#include <string_view>

namespace tiny::report {

std::string_view page_start();
std::string_view page_end();

}  // namespace tiny::report
