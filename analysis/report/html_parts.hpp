#pragma once

// The pieces that the report and a plan's page are made of. Each takes plain text and gives safe
// HTML.

#include <string>
#include <string_view>
#include <vector>

#include "analysis/figures/figure.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// A browser still sorts and filters a table of this length at once.
inline constexpr std::size_t most_rows_in_a_page = 6000;

/// For the content of an element or a quoted attribute.
std::string escape_html(const std::string& text);

/// The body is HTML already. The `assets` are "report", the style and scripts of every page, and
/// then "plan" for a page with a map.
std::string whole_page(const std::string& title, const std::string& body,
                       const std::vector<std::string>& assets);

std::string element(std::string_view tag, const std::string& text);
/// Empty where there are no items.
std::string list_of(const std::vector<std::string>& items);
std::string notes_of(const Table& table);

/// With its notes, but without its title.
std::string html_of(const Table& whole);
/// The figure must be drawn.
std::string html_of(const Figure& figure);

}  // namespace clrip
