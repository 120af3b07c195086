#pragma once

// The words by which people name depots, retailers and their columns.

#include <optional>
#include <string>
#include <vector>

#include "engine/files/tables/column_titles.hpp"
#include "engine/support/names.hpp"

namespace clrip {

enum class Role { depot, retailer };
inline constexpr Names<Role, 2> roles{{"depot", "retailer"}};

inline Role other_than(Role role) {
  return role == Role::depot ? Role::retailer : Role::depot;
}

/// The key that every site of the role needs: "opening_cost" or "demand".
const char* amount_key_of(Role role);
/// What a sheet or a kind of site may be called: "warehouse", "store" and so on.
const std::vector<std::string>& words_for(Role role);

/// A site's keys in an instance file, which are its columns in a table. Under products, `demand`
/// gives way to a column for each, whose key is such as `demand.milk`.
std::vector<WantedColumn> site_columns(Role role, const TableOptions& options = {});

/// The same for a table that has no position under a usual title. It also takes "Store latitude",
/// and one column for both coordinates, whose key is `position`.
std::vector<WantedColumn> site_columns_with_loose_positions(Role role,
                                                            const TableOptions& options = {});

/// Whether this is the key of the amount that every site of the role needs: its opening cost, or
/// its demand for any product.
bool is_amount_key(const std::string& key, Role role);

std::vector<std::string> keys_of(const std::vector<WantedColumn>& columns);

/// Whether this is a usual title of x, y, lat or lon.
bool is_position_title(const std::string& title);

}  // namespace clrip
