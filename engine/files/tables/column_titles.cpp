#include "engine/files/tables/column_titles.hpp"

#include <algorithm>
#include <tuple>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Only so much of a title counts.
constexpr std::size_t title_bytes = 100;

/// In lower case. A word ends at a mark, at a digit, and where a capital follows a small letter.
std::vector<std::string> title_words(std::string_view title) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::string spaced;
  for (const char c : title.substr(0, title_bytes)) {
    if (is_capital(c) && !spaced.empty() && is_small(spaced.back())) spaced += ' ';
    spaced += is_small(c) || is_capital(c) || static_cast<unsigned char>(c) > 127 ? c : ' ';
  }
  return words_of(lowercase(spaced));
}

/// A title in the forms that are compared.
class Title {
 public:
  explicit Title(std::string_view text)
      : lower_(lowercase(text)), key_(title_key(text)), words_(title_words(text)) {}

  [[nodiscard]] bool has_any(std::span<const std::string> phrases) const {
    return std::ranges::any_of(phrases, [&](const std::string& phrase) { return has(phrase); });
  }

  /// With the title's place among the column's names, since the earlier ones win.
  [[nodiscard]] std::pair<TitleFit, std::size_t> fit_for(const WantedColumn& column,
                                                         const TableOptions& options) const {
    if (const auto given = options.titles.find(column.key()); given != options.titles.end()) {
      const auto found = std::ranges::find(given->second, lower_, lowercase);
      return {found == given->second.end() ? TitleFit::none : TitleFit::given,
              found - given->second.begin()};
    }
    const auto name = std::ranges::find(column.names, key_, title_key);
    TitleFit fit = TitleFit::usual;
    if (name == column.names.end()) {
      if (has_any(column.phrases)) {
        fit = TitleFit::worded;
      } else if (!has_any(column.vague_phrases)) {
        return {TitleFit::none, 0};
      } else {
        const bool is_bare = std::ranges::count(column.vague_phrases, key_, title_key) > 0;
        fit = is_bare ? TitleFit::vague : TitleFit::vaguely_worded;
      }
    }
    if (has_any(column.contrary_phrases))
      fit = fit == TitleFit::usual || fit == TitleFit::vague ? TitleFit::doubtful
                                                             : TitleFit::contrary;
    return {fit, name - column.names.begin()};
  }

 private:
  [[nodiscard]] bool has(const std::string& phrase) const {
    std::string letters = phrase;
    std::erase(letters, ' ');
    for (auto first = words_.begin(); first != words_.end(); ++first) {
      std::string_view rest = letters;
      for (auto word = first; word != words_.end(); ++word) {
        if (*word == rest || (rest.size() > 1 && word->size() == rest.size() + 1 &&
                              word->starts_with(rest) && word->ends_with('s')))
          return true;
        if (!rest.starts_with(*word)) break;
        rest.remove_prefix(word->size());
      }
    }
    return false;
  }

  std::string lower_;
  std::string key_;
  std::vector<std::string> words_;
};

}  // namespace

std::string title_key(std::string_view title) {
  std::string key = lowercase(narrowed(title.substr(0, title_bytes)));
  key.resize(std::min(key.find_first_of("(["), key.size()));
  std::erase_if(
      key, [](char c) { return std::string_view(" _-\n#*:.").find(c) != std::string_view::npos; });
  return replace_all(key, "\u00a0", "");
}

bool has_phrase(std::string_view text, std::span<const std::string> phrases) {
  return Title(text).has_any(phrases);
}

std::vector<ColumnMatch> match_titles(std::span<const std::string> titles,
                                      std::span<const WantedColumn> columns,
                                      const TableOptions& options, const CellCheck& suits) {
  using Rank = std::pair<TitleFit, std::size_t>;
  std::vector<std::tuple<Rank, std::size_t, std::size_t>> offers;
  for (std::size_t position = 0; position < titles.size(); ++position) {
    if (titles[position].empty() || (options.titles.empty() && parse_number(titles[position])))
      continue;
    const Title title(titles[position]);
    for (std::size_t column = 0; column < columns.size(); ++column) {
      auto rank = title.fit_for(columns[column], options);
      const bool is_guess =
          rank.first == TitleFit::worded || rank.first == TitleFit::vaguely_worded;
      if (is_guess && suits && !suits(columns[column], position)) rank.first = TitleFit::contrary;
      if (rank.first != TitleFit::none) offers.emplace_back(rank, column, position);
    }
  }
  std::ranges::sort(offers);

  std::vector<ColumnMatch> matches(columns.size());
  std::vector<Rank> best_ranks(columns.size());
  std::vector<bool> is_taken(titles.size());
  for (const auto& [rank, column, position] : offers) {
    ColumnMatch& match = matches[column];
    if (is_taken[position] || rank.first == TitleFit::contrary) continue;
    if (!match.best.empty() && rank != best_ranks[column]) continue;
    best_ranks[column] = rank;
    match.fit = rank.first;
    match.best.push_back(position);
    is_taken[position] = true;
  }
  for (const auto& [rank, column, position] : offers) {
    if (!is_taken[position]) matches[column].rivals.push_back(position);
  }
  return matches;
}

}  // namespace clrip
