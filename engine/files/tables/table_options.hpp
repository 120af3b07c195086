#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "engine/support/encoding.hpp"
#include "engine/support/names.hpp"

namespace clrip {

enum class DecimalSign { point, comma, unknown };
/// A user cannot say "unknown".
inline constexpr Names<DecimalSign, 2> decimal_signs{{"point", "comma"}};

/// What a user may say about tables that do not show it themselves.
struct TableOptions {
  CodePage code_page = {};
  DecimalSign decimal = DecimalSign::unknown;
  std::string_view decimal_option = {};  ///< How the user can give the sign, if there is a way.
  /// For a column's key, the titles that it has in place of the usual ones.
  std::map<std::string, std::vector<std::string>> titles = {};
  bool takes_titles = false;               ///< Whether the user has a way to give those.
  double opening_cost = 0;                 ///< Of every depot, where that column is left out.
  std::vector<std::string> products = {};  ///< The model's, whose demands have a column each.
  bool has_demand_table = false;  ///< Whether the demands are in a table of their own instead.
  /// The own numbers of depots and of retailers that formulas name. Each may have a column.
  std::array<std::vector<std::string>, 2> own_numbers = {};

  /// Whether the user has said that no column serves as this key.
  [[nodiscard]] bool leaves_out(const std::string& key) const {
    return titles.contains(key) && titles.at(key) == std::vector<std::string>{"none"};
  }
};

}  // namespace clrip
