#include "engine/files/documents/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <sstream>

#include "engine/files/documents/yaml_limits.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t max_alias_bytes = std::size_t{64} << 20U;

std::size_t bytes_in(const Node& node) {
  std::size_t bytes = sizeof(Node) + node.key.size() + node.text.size();
  for (const Node& child : node.children) bytes += bytes_in(child);
  return bytes;
}

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// yaml-cpp 0.7 and 0.8 turn the escapes \_ and \N into the single bytes A0 and 85, where UTF-8
/// needs C2 before them. The document is valid UTF-8, so such a byte at the start of a character is
/// theirs.
std::string with_escapes_mended(const std::string& value) {
  std::string mended;
  int bytes_to_come = 0;
  for (const char byte : value) {
    if (bytes_to_come == 0 && (byte == '\xa0' || byte == '\x85')) {
      mended += '\xc2';
    } else {
      const int leading_ones = std::countl_one(static_cast<unsigned char>(byte));
      bytes_to_come = std::max(0, (leading_ones == 1 ? bytes_to_come : leading_ones) - 1);
    }
    mended += byte;
  }
  return mended;
}

/// Replaces each `<<` entry by the entries it names; a map's own keys win.
void resolve_merges(Node& node) {
  for (Node& child : node.children) resolve_merges(child);
  if (!node.is_map()) return;
  const auto merge = std::ranges::find(node.children, "<<", &Node::key);
  if (merge == node.children.end()) return;
  const Node sources = std::move(*merge);
  node.children.erase(merge);
  std::set<std::string> keys;
  for (const Node& own : node.children) keys.insert(own.key);
  for (const Node& source : sources.items()) {
    for (const Node& entry : source.entries()) {
      if (keys.insert(entry.key).second) node.children.push_back(entry);
    }
  }
}

/// Builds a Node from yaml-cpp's events. Its own Node class would accept a repeated key, and would
/// give us no chance to limit what aliases expand to.
class YamlEvents final : public YAML::EventHandler {
 public:
  YamlEvents(std::string_view text, Location source, bool has_lines, std::size_t most_values)
      : text_(text), source_(std::move(source)), has_lines_(has_lines), builder_(most_values) {}

  [[nodiscard]] Location locate(const YAML::Mark& mark) const {
    return source_.at_line(has_lines_ ? static_cast<std::size_t>(mark.line + 1) : 0);
  }

  Node take() { return builder_.take(); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    remember(anchor, builder_.add({.where = locate(mark)}));
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& parsed) override {
    const std::string value = with_escapes_mended(parsed);
    if (tag == "?") refuse_decimal_comma(mark, value);
    if (builder_.wants_key()) {
      builder_.add_key(std::string(trim(value)), locate(mark));
    } else {
      const bool is_text = tag == "!" || tag == "tag:yaml.org,2002:str";
      remember(anchor, builder_.add({.kind = Node::Kind::scalar,
                                     .text = value,
                                     .where = locate(mark),
                                     .style = is_text ? Node::Style::quoted : Node::Style::plain}));
    }
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) locate(mark).fail("an alias must name a finished value");
    charge(target->second, locate(mark));
    builder_.add(target->second);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    builder_.open(kind, locate(mark));
    open_anchors_.push_back(anchor);
  }

  void close() {
    remember(open_anchors_.back(), builder_.close());
    open_anchors_.pop_back();
  }

  void remember(YAML::anchor_t anchor, const Node& node) {
    if (anchor == YAML::NullAnchor) return;
    charge(node, node.where);
    anchors_[anchor] = node;
  }

  void charge(const Node& copied, const Location& where) {
    alias_bytes_ += bytes_in(copied);
    if (alias_bytes_ > max_alias_bytes) {
      where.fail(fmt::format("aliases expand past the limit of {} MB", max_alias_bytes >> 20U));
    }
  }

  /// Inside brackets YAML reads `0,3` as two values. Refuses those that look like one number: a
  /// half that starts with 0, a second half that became a key, or a list that spaces other commas.
  void refuse_decimal_comma(const YAML::Mark& mark, const std::string& second) const {
    const auto at = static_cast<std::size_t>(mark.pos);
    if (at < 2 || at > text_.size() || text_[at - 1] != ',' || !all_digits(second)) return;
    const std::size_t start = text_.find_last_of(" \n[{,", at - 2) + 1;
    const std::string_view first = text_.substr(start, at - 1 - start);
    if (!all_digits(first.substr(first.starts_with('-') ? 1 : 0))) return;
    const std::size_t opening = std::min(text_.rfind('[', at), at);
    const std::string_view list = text_.substr(opening, text_.find(']', at) - opening);
    const bool padded = second.size() > 1 && second[0] == '0';
    if (first == "0" || padded || builder_.wants_key() || list.find(", ") != std::string::npos) {
      const std::string grouped =
          second.size() == 3 && first != "0" ? fmt::format(" or {}{}", first, second) : "";
      locate(mark).fail(fmt::format(
          "'{0},{1}' is ambiguous: write {0}.{1}{2} for one number, or '{0}, {1}' for two", first,
          second, grouped));
    }
  }

  std::string_view text_;
  Location source_;
  bool has_lines_;
  NodeBuilder builder_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::vector<YAML::anchor_t> open_anchors_;
  std::size_t alias_bytes_ = 0;
};

std::string explain(const YAML::Exception& error, const std::string& text) {
  const std::vector<std::string> lines = split(text, '\n');
  const auto line = static_cast<std::size_t>(std::max(error.mark.line, 0));
  if (line < lines.size() && lines[line].find('\t') < lines[line].find_first_not_of(" \t")) {
    return "YAML indents with spaces, not tabs";
  }
  if (line < lines.size() && lines[line].starts_with("```"))
    return "a Markdown fence is not YAML; remove it";
  if (text.find(":\u00a0") != std::string::npos)
    return "not valid YAML: a colon is followed by a no-break space; retype it";
  if (error.msg == YAML::ErrorMsg::EOF_IN_SCALAR)
    return "a quotation mark is not closed, or the file is cut short";
  const bool unclosed = error.msg.find("flow not found") != std::string::npos;
  return "not valid YAML: " + printable(error.msg) +
         (unclosed ? " (a bracket is not closed, or the file is cut short)" : "");
}

Node parse(const std::string& text, const Location& source, bool has_lines,
           std::size_t most_values = max_values) {
  // Before a last line end, yaml-cpp lets an open quotation swallow the rest of the file.
  std::istringstream stream(text.substr(0, text.find_last_not_of(" \t\n") + 1));
  YamlEvents events(text, source, has_lines, most_values);
  try {
    YAML::Parser parser(stream);
    Node root{.where = source};
    if (parser.HandleNextDocument(events)) root = events.take();
    // A trailing `---` starts an empty document, which loses nothing.
    for (int extra = 0; parser.HandleNextDocument(events); ++extra) {
      const Node second = events.take();
      if (second.kind != Node::Kind::empty || extra > 0) {
        second.where.fail("a second YAML document starts here; keep one to a file");
      }
    }
    resolve_merges(root);
    return root;
  } catch (const YAML::Exception& error) {
    events.locate(error.mark).fail(explain(error, text));
  }
}

}  // namespace

Node parse_own_yaml(const std::string& text, const Location& source) {
  return parse(text, source, true, std::numeric_limits<std::size_t>::max());
}

Node parse_yaml(const std::string& text, const Location& source, std::size_t most_values) {
  check_yaml_size(text, source, most_values);
  Node root = parse(text, source, true, most_values);
  if (root.kind == Node::Kind::empty) source.fail("the file is empty");
  return root;
}

Node parse_yaml_value(const std::string& text, const Location& flag) {
  const std::string unescaped = replace_all(replace_all(text, R"(\\)", ""), R"(\")", "");
  const bool is_quoted =
      unescaped.starts_with('"') && unescaped.find('"', 1) == unescaped.size() - 1;
  if (is_quoted || text.starts_with('[') || text.starts_with('{')) return parse(text, flag, false);
  return {.kind = Node::Kind::scalar, .text = text, .where = flag};
}

std::string yaml_scalar(std::string_view text) {
  // A letter and then digits, as in D12, is never a boolean, a number or null.
  const bool letter_first = !text.empty() && text[0] >= 'A' && text[0] <= 'Z';
  if (letter_first && all_digits(text.substr(1))) return std::string(text);
  const std::string escaped =
      replace_all(replace_all(std::string(text), "\\", "\\\\"), "\"", "\\\"");
  return '"' + printable(escaped) + '"';
}

bool spells_a_value(const std::string& text) {
  static const std::set<std::string> words = {"none", "true", "false", ".inf", "-.inf", ".nan"};
  return words.contains(text) || parse_number(text).has_value();
}

std::string flow_scalar(const std::string& text) {
  const char* allowed =
      parse_number(text) ? "0123456789_.-+eE" : "abcdefghijklmnopqrstuvwxyz0123456789_.-";
  const bool is_plain = !text.empty() && text != "null" && text != "-" &&
                        text.find_first_not_of(allowed) == std::string::npos;
  return is_plain ? text : yaml_scalar(text);
}

std::string flow_yaml(const Node& node) {
  if (node.kind == Node::Kind::empty) return "null";
  if (node.style == Node::Style::flow) return node.text;
  if (node.kind == Node::Kind::scalar) {
    const bool needs_quotes = node.style == Node::Style::quoted && spells_a_value(node.text);
    return needs_quotes ? yaml_scalar(node.text) : flow_scalar(node.text);
  }
  std::vector<std::string> parts;
  parts.reserve(node.children.size());
  for (const Node& child : node.children)
    parts.push_back((node.is_map() ? flow_scalar(child.key) + ": " : "") + flow_yaml(child));
  return node.is_map() ? '{' + join(parts, ", ") + '}' : '[' + join(parts, ", ") + ']';
}

}  // namespace clrip
