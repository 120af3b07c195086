#include "engine/files/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

class Events final : public nlohmann::json::json_sax_t {
 public:
  Events(std::string_view text, std::istream& stream, Location source)
      : text_(text), stream_(stream), source_(std::move(source)) {}

  Node take() { return builder_.take(); }

  bool null() override { return add({.where = here()}); }
  bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return scalar(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return scalar(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return scalar(replace_all(text, ",", "."));  // The lexer writes the locale's decimal sign.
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
                   const nlohmann::json::exception& error) override {
    const std::string_view message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::size_t cause = dash == std::string_view::npos ? message.find("] ") + 2 : dash + 3;
    here().fail("not valid JSON: " + printable(message.substr(cause, 200)));
  }

 private:
  /// The line of the last character read, leaving out the one that ended a number.
  Location here() {
    const std::streamoff position = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < static_cast<std::size_t>(position); ++counted_) {
      if (text_[counted_] == '\n') ++line_;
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

  bool open(Node::Kind kind) {
    builder_.open(kind, here());
    return true;
  }

  std::string_view text_;
  std::istream& stream_;
  Location source_;
  NodeBuilder builder_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

}  // namespace

Node parse_json(const std::string& text, const Location& source) {
  if (trim(text).empty()) source.fail("the file is empty");
  std::istringstream stream(text);
  Events events(text, stream, source);
  nlohmann::json::sax_parse(stream, &events, nlohmann::json::input_format_t::json, true, true);
  return events.take();
}

}  // namespace clrip
