#include "engine/files/documents/node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::string shape_of(const Node& node) {
  if (node.kind == Node::Kind::scalar) return in_quotes(node.text);
  if (node.kind == Node::Kind::empty) return "nothing";
  return node.is_list() ? "a list" : "a map";
}

void refuse_duplicate_keys(const Node& map) {
  std::map<std::string_view, std::size_t> lines;
  for (const Node& entry : map.children) {
    const auto [first, added] = lines.emplace(entry.key, entry.where.line());
    if (!added) {
      entry.where.fail(fmt::format("duplicate key {}, first given on line {}", in_quotes(entry.key),
                                   first->second));
    }
  }
}

}  // namespace

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(entries(), name, &Node::key);
  return found == children.end() ? nullptr : &*found;
}

const Node& Node::at(std::string_view name) const {
  const Node* found = find(name);
  if (found == nullptr) fail(fmt::format("the key '{}' is missing", name));
  return *found;
}

const std::vector<Node>& Node::entries() const {
  if (!is_map()) fail("expected a map of 'key: value' pairs, found " + shape_of(*this));
  return children;
}

std::span<const Node> Node::items() const {
  if (kind == Kind::empty) fail("no value is given");
  if (!is_list()) return {this, 1};
  if (children.empty()) fail("the list is empty");
  return children;
}

const std::string& Node::scalar() const {
  if (kind != Kind::scalar) fail("expected a single value, found " + shape_of(*this));
  return text;
}

double Node::number() const {
  if (const std::optional<double> value = parse_number(scalar())) return *value;
  const bool has_comma = text.find(',') != std::string::npos;
  fail(fmt::format("expected a finite number, found {}{}", in_quotes(text),
                   has_comma ? "; write decimals with a point, and lists as [a, b]" : ""));
}

void Node::allow_only(const std::vector<std::string>& keys) const {
  for (const Node& entry : entries()) {
    if (std::ranges::find(keys, entry.key) == keys.end()) {
      entry.where.fail("unknown key " + in_quotes(entry.key) + suggestion(entry.key, keys));
    }
  }
}

void Node::fail(std::string_view cause) const {
  where.fail(key.empty() ? std::string(cause) : fmt::format("{}: {}", printable(key), cause));
}

bool NodeBuilder::wants_key() const {
  return !open_.empty() && open_.back().node.is_map() && !open_.back().has_value_pending;
}

void NodeBuilder::add_key(std::string key, Location where) {
  open_.back().node.children.push_back({.key = std::move(key), .where = std::move(where)});
  open_.back().has_value_pending = true;
}

const Node& NodeBuilder::add(Node value) {
  if (++values_ > most_values_)
    value.where.fail(fmt::format("past the limit of {} values in a file", most_values_));
  if (open_.empty()) return root_ = std::move(value);
  if (wants_key()) value.where.fail("a key must be plain text, not " + shape_of(value));
  Node& parent = open_.back().node;
  if (parent.is_list()) {
    value.key.clear();
    return parent.children.emplace_back(std::move(value));
  }
  open_.back().has_value_pending = false;
  Node& entry = parent.children.back();
  value.key = std::move(entry.key);
  value.where = entry.where;
  return entry = std::move(value);
}

void NodeBuilder::open(Node::Kind kind, Location where) {
  if (open_.size() == max_depth) {
    where.fail(fmt::format("nested deeper than the limit of {} levels", max_depth));
  }
  open_.push_back({.node = {.kind = kind, .where = std::move(where)}});
}

const Node& NodeBuilder::close() {
  Node finished = std::move(open_.back().node);
  open_.pop_back();
  if (finished.is_map()) refuse_duplicate_keys(finished);
  return add(std::move(finished));
}

}  // namespace clrip
