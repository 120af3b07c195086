#pragma once

// The tree that YAML, JSON and CSV input is read into, so that one set of readers serves all three.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <cstdint>
#include "engine/support/location.hpp"

namespace clrip {

/// One value of a YAML or JSON document. Scalars stay text until a reader asks for a type, so
/// `no` and `007` are good ids. Every accessor throws a located InputError on the wrong shape.
struct Node {
  enum class Kind { empty, scalar, list, map };
  /// How a scalar was written. A `flow` one is a list as YAML text, which counts as one value.
  enum class Style : std::uint8_t { plain, quoted, flow };

  Kind kind = Kind::empty;
  std::string key = {};  ///< Its name in the enclosing map.
  std::string text = {};
  std::vector<Node> children = {};
  Location where = {};
  bool is_json_number = false;  ///< As against a JSON string, which may spell a number.
  Style style = Style::plain;

  [[nodiscard]] bool is_map() const { return kind == Kind::map; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }

  /// The entry of this map with that key, or null.
  [[nodiscard]] const Node* find(std::string_view name) const;
  /// Like `find`, but a missing key is an InputError.
  [[nodiscard]] const Node& at(std::string_view name) const;

  /// The entries of a map.
  [[nodiscard]] const std::vector<Node>& entries() const;
  /// The items of a list that is not empty; any other value counts as a list of one.
  [[nodiscard]] std::span<const Node> items() const;
  [[nodiscard]] const std::string& scalar() const;
  [[nodiscard]] double number() const;

  /// Refuses any other key of this map, suggesting the nearest.
  void allow_only(const std::vector<std::string>& keys) const;

  /// Throws InputError, naming the file, the line and the key.
  [[noreturn]] void fail(std::string_view cause) const;
};

inline constexpr std::size_t max_depth = 64;
inline constexpr std::size_t max_values = 1'000'000;

/// Assembles a document from a parser's events. Call `open` and `close` round each list or map,
/// `add_key` before each value of a map, `add` for any other value, and `take` at the end. Throws
/// InputError for a duplicate key, or past `max_depth` or the most values.
class NodeBuilder {
 public:
  explicit NodeBuilder(std::size_t most_values = max_values) : most_values_(most_values) {}

  /// Whether the next scalar is a key of the open map.
  [[nodiscard]] bool wants_key() const;
  void add_key(std::string key, Location where);
  /// Each of these returns the finished node, which is valid until the next call.
  const Node& add(Node value);
  const Node& close();
  void open(Node::Kind kind, Location where);

  [[nodiscard]] Node take() { return std::move(root_); }

 private:
  struct Level {
    Node node;
    bool has_value_pending = false;
  };

  std::vector<Level> open_;
  Node root_;
  std::size_t values_ = 0;
  std::size_t most_values_;
};

}  // namespace clrip
