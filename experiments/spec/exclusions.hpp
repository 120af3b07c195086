#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/files/documents/node.hpp"
#include "experiments/study.hpp"

namespace clrip {

/// A spec's `exclude`: rules such as {grid: 3, neighborhood: [5, 7]}. A rule removes the cells that
/// have every one of its keys, each at one of its values.
class Exclusions {
 public:
  /// Throws a located InputError.
  explicit Exclusions(const Node& spec);

  [[nodiscard]] bool empty() const { return rules_.empty(); }

  /// Whether a rule removes all the cells with these levels. They may be those of a setup, of a
  /// kind of instance, or of both.
  bool removes(const Levels& levels);

  /// Throws a located InputError for a key that none of the levels seen had. With `needs_a_match`,
  /// it also does so for a rule that has removed nothing, which is most likely a typing mistake.
  void check(bool needs_a_match) const;

 private:
  struct Rule {
    std::map<std::string, std::vector<std::string>> values;
    Location where;
    bool has_matched = false;
  };

  std::vector<Rule> rules_;
  std::set<std::string> keys_seen_;
};

/// A setup's parameters, and its label under the key `algorithm`.
Levels levels_of(const Setup& setup);

/// The end of a message on an impossible cell, which shows how to leave it out. It names those of
/// the `axes` that the `cause` mentions, or else all of them. Empty where the cell has none.
std::string exclusion_hint(const Levels& levels, const std::vector<std::string>& axes,
                           const std::string& cause);

}  // namespace clrip
