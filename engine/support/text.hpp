#pragma once

// Text helpers for reading input and writing messages. None depends on the locale.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace clrip {

/// Strips white space, no-break spaces included, from both ends. The result points into `text`.
std::string_view trim(std::string_view text);
/// Changes only the ASCII letters.
std::string lowercase(std::string_view text);
/// Turns the full-width forms that East Asian keyboards type into ASCII: "４５０" becomes "450".
std::string narrowed(std::string_view text);
/// Keeps empty parts: "a,,b" gives three parts, and "" gives one.
std::vector<std::string> split(std::string_view text, char separator);
/// The parts between white space, no-break spaces included.
std::vector<std::string> words_of(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);
/// `from` must not be empty.
std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// "1 run", "2 runs".
std::string counted(std::size_t count, std::string_view noun);

/// Any bytes as valid UTF-8: one that is not part of a character is spelt out, as in \xfc.
std::string as_utf8(std::string_view bytes);

/// About so many bytes of the text, cut between characters, with "..." if there was more.
std::string shortened_text(std::string_view text, std::size_t bytes);

/// The text with control characters spelt out, so that it stays on one line of a terminal.
std::string printable(std::string_view text);

/// A user's text for a message: printable, in single quotes, and cut after about 80 bytes.
std::string in_quotes(std::string_view text);

/// The words as a shell command that gives back exactly those words.
std::string shell_command(const std::vector<std::string>& words);

/// The fewest bytes to insert, delete or replace to turn one text into the other.
std::size_t edit_distance(std::string_view from, std::string_view to);

/// "; did you mean 'x'?" where a known word is close, or else the list of known words.
std::string suggestion(std::string_view unknown, std::span<const std::string> known);

/// Reads a finite decimal number, or returns nothing. The decimal sign is always a point. It takes
/// 1e4 and 10_000, and reads 010 as ten.
std::optional<double> parse_number(std::string_view text);

/// The shortest text that reads back as the same number, in YAML 1.1 too.
std::string format_number(double value);

/// The items, with any past the first `most` replaced by such as "3 more".
std::vector<std::string> first_few(std::vector<std::string> items, std::size_t most);

/// "a", "a and b", "a, b and c".
std::string listed(std::span<const std::string> items);

}  // namespace clrip
