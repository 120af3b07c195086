#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

/// Strips white space, no-break spaces included.
std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(std::span<const std::string> parts, std::string_view separator);
std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// "1 run", "2 runs".
std::string counted(std::size_t count, std::string_view noun);

/// The text with control characters spelt out, so that it stays on one line of a terminal.
std::string printable(std::string_view text);

/// Printable, shortened and in single quotes, for messages.
std::string in_quotes(std::string_view text);

std::size_t edit_distance(std::string_view from, std::string_view to);

/// "; did you mean 'x'?" where a known word is close, or else the list of known words.
std::string suggestion(std::string_view unknown, std::span<const std::string> known);

/// A finite decimal number, in any locale. Takes 1e4 and 10_000; 010 is ten.
std::optional<double> parse_number(std::string_view text);

/// The shortest text that reads back as the same number, in YAML 1.1 too.
std::string format_number(double value);

}  // namespace clrip
