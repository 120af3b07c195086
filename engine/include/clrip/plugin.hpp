#pragma once

// A plug-in is a shared library that adds algorithms, or operators of EEA, to clrip. One of its
// files has such a block, and clrip_add_plugin in CMake builds it:
//
//   CLRIP_PLUGIN(plugin) {
//     plugin.algorithms.push_back({.name = "mine", .search = search});
//   }
//
// This header includes all that a search needs.

#include <vector>

#include "clrip/algorithm.hpp"
#include "clrip/depot_rules.hpp"
#include "clrip/depot_terms.hpp"
#include "clrip/detail/interface.hpp"
#include "clrip/distances.hpp"
#include "clrip/operators.hpp"
#include "clrip/pricer.hpp"

namespace clrip {

/// What a plug-in adds. A name has lower-case letters, digits and underscores.
struct Plugin {
  std::vector<Algorithm> algorithms = {};
  std::vector<Operator> operators = {};
};

}  // namespace clrip

/// clrip calls the block only if the first function shows that both agree on the types' layout.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a parameter.
#define CLRIP_PLUGIN(plugin)                                                       \
  extern "C" [[gnu::visibility("default")]] const char* clrip_plugin_interface() { \
    return CLRIP_INTERFACE;                                                        \
  }                                                                                \
  extern "C" [[gnu::visibility("default")]] void clrip_plugin_declare(clrip::Plugin& plugin)
// NOLINTEND(bugprone-macro-parentheses)
