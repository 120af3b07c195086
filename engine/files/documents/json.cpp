#include "engine/files/documents/json.hpp"

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

using Json = nlohmann::ordered_json;

/// Lets the parser read the text where it lies, and tells how far it has got. The parser copies
/// each value several times, so it sees no more than one value may have.
class Cursor final : public std::streambuf {
 public:
  Cursor(std::string_view text, Location source) : text_(text), source_(std::move(source)) {
    char* const start = const_cast<char*>(text.data());  // A stream does not write to its input.
    setg(start, start, start);
    allow_next_value();
  }

  void allow_next_value() {
    setg(eback(), gptr(), eback() + std::min(text_.size(), read_so_far().size() + max_value_bytes));
  }

  [[nodiscard]] std::string_view read_so_far() const { return {eback(), gptr()}; }

 private:
  int_type underflow() override {
    if (read_so_far().size() == text_.size()) return traits_type::eof();
    const auto lines = static_cast<std::size_t>(std::ranges::count(read_so_far(), '\n'));
    source_.at_line(lines + 1).fail(too_long_message);
  }

  std::string_view text_;
  Location source_;
};

class JsonEvents final : public Json::json_sax_t {
 public:
  JsonEvents(Cursor& cursor, Location source) : cursor_(cursor), source_(std::move(source)) {}

  Node take() { return builder_.take(); }

  bool null() override { return add({.where = here()}); }
  bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return number(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return number(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return number(replace_all(text, ",", "."));  // The lexer writes the locale's decimal sign.
  }
  bool string(string_t& value) override { return scalar(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Node::Kind::map); }
  bool start_array(std::size_t /*size*/) override { return open(Node::Kind::list); }
  bool end_object() override { return end_array(); }

  bool end_array() override {
    builder_.close();
    return true;
  }

  bool key(string_t& name) override {
    builder_.add_key(name, here());
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::size_t cause = dash == std::string_view::npos ? message.find("] ") + 2 : dash + 3;
    here().fail("not valid JSON: " + printable(message.substr(cause, 200)));
  }

 private:
  /// The line of the last character read, leaving out the one that ended a number.
  Location here() {
    cursor_.allow_next_value();
    for (const std::string_view read = cursor_.read_so_far(); counted_ + 1 < read.size();
         ++counted_) {
      if (read[counted_] == '\n') ++line_;
    }
    return source_.at_line(line_);
  }

  bool add(Node node) {
    builder_.add(std::move(node));
    return true;
  }

  bool scalar(std::string text) {
    return add({.kind = Node::Kind::scalar, .text = std::move(text), .where = here()});
  }

  bool number(std::string text) {
    return add({.kind = Node::Kind::scalar,
                .text = std::move(text),
                .where = here(),
                .is_json_number = true});
  }

  bool open(Node::Kind kind) {
    builder_.open(kind, here());
    return true;
  }

  Cursor& cursor_;
  Location source_;
  NodeBuilder builder_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

Node parse_json(const std::string& text, const Location& source) {
  if (trim(text).empty()) source.fail("the file is empty");
  Cursor cursor(text, source);
  std::istream stream(&cursor);
  JsonEvents events(cursor, source);
  Json::sax_parse(stream, &events, Json::input_format_t::json, true, true);
  return events.take();
}

std::string json_string(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace clrip
