#pragma once

// Decides which of a table's columns serves as what, from their titles.

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/files/tables/table_options.hpp"

namespace clrip {

/// A column that a reader wants.
struct WantedColumn {
  /// The titles that the column may have, in order of preference. The first is also its key in each
  /// row. Matching ignores case, spaces and a unit in brackets: "Demand (kg)" is `demand`.
  std::vector<std::string> names;
  bool is_number = true;
  bool is_required = true;
  /// Failing those, a title that has one of these among its words: "Annual demand".
  std::vector<std::string> phrases = {};
  /// Failing those too, a title that is or has one of these, which could mean other things: "Cost".
  std::vector<std::string> vague_phrases = {};
  /// Words that make a title mean something else: "Vehicle capacity", "Cost (per unit)".
  std::vector<std::string> contrary_phrases = {};
  /// Degrees are below 1000, so the mark in `121.467` is then decimal.
  bool is_degrees = false;
  /// For a required column that the user may yet leave out: how, as the end of an error's text.
  std::string_view remedy = {};
  /// Whether an empty cell or a dash stands for 0. Any other cell must then be a number.
  bool may_be_blank = false;

  [[nodiscard]] const std::string& key() const { return names.front(); }
};

/// How well a title suits a column, from the best down.
enum class TitleFit {
  given,  ///< The user has said so.
  usual,
  worded,  ///< It has one of the `phrases`.
  vague,
  vaguely_worded,
  doubtful,  ///< It would be `usual` or `vague`, but for a contrary word in its brackets.
  contrary,  ///< It has a phrase and a contrary word, and does not serve.
  none,
};

/// What a header has for one wanted column.
struct ColumnMatch {
  /// The positions of the titles that suit it best. With more than one, the choice is open.
  std::vector<std::size_t> best;
  TitleFit fit = TitleFit::none;
  /// The titles that suit it less well, and serve as nothing else.
  std::vector<std::size_t> rivals;
};

/// Whether the cells under the title at this position could be those of the column. It is asked
/// only about titles that merely have a phrase.
using CellCheck = std::function<bool(const WantedColumn&, std::size_t position)>;

/// One match for each column. No title serves two.
std::vector<ColumnMatch> match_titles(std::span<const std::string> titles,
                                      std::span<const WantedColumn> columns,
                                      const TableOptions& options, const CellCheck& suits = {});

/// Reduces a title to the form in which titles are compared: "Opening cost (EUR)" becomes
/// "openingcost".
std::string title_key(std::string_view title);

/// Whether one of the phrases is a run of the text's words, in any case, and with or without an s
/// at its end. "fixed cost" is in "AnnualFixedCosts_EUR".
bool has_phrase(std::string_view text, std::span<const std::string> phrases);

}  // namespace clrip
