#include "engine/files/tables/worksheet.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// As in Excel.
constexpr std::size_t last_row = 1 << 20;
constexpr std::size_t last_column = 1 << 14;
constexpr std::size_t most_merges = 1'000'000;
/// A message shows no more of a formula.
constexpr std::size_t formula_bytes = 80;

class WorksheetReader {
 public:
  /// `doubts_zeros` says whether a formula that gives 0 or no text counts as not calculated.
  WorksheetReader(const WorkbookParts& parts, const Location& source, bool doubts_zeros)
      : parts_(parts),
        source_(source),
        doubts_zeros_(doubts_zeros),
        cells_(source),
        text_(source) {}

  Sheet read(ZippedXml& archive, const std::string& member) {
    archive.read(
        member,
        {[&](std::string_view name, const XmlAttributes& attributes) { start(name, attributes); },
         [&](std::string_view name) { end(name); }, [&](std::string_view piece) { add(piece); }});
    cells_.spread(merges_);
    Sheet sheet{std::move(cells_), source_};
    if (hidden_rows_ > 0) {
      sheet.warnings.push_back(source_.describe(fmt::format(
          "the sheet hides {}, which clrip reads like any other.", counted(hidden_rows_, "row"))));
    }
    return sheet;
  }

  /// The row of a doubted formula, if other formulas do have values. Someone has then given those.
  [[nodiscard]] std::optional<std::size_t> zero_among_values() const {
    return has_formula_with_value_ ? first_doubted_row_ : std::nullopt;
  }

 private:
  /// A row or a cell that does not say where it is follows the one before.
  void start(std::string_view name, const XmlAttributes& attributes) {
    text_.start(name);
    is_in_formula_ = name == "f";
    if (name == "row") {
      row_ = attributes["r"].empty() ? row_ + 1 : index_below(last_row + 1, attributes["r"]);
      column_ = 0;
      is_new_hidden_row_ = attributes.flag("hidden");
    } else if (name == "c") {
      column_ = attributes["r"].empty() ? column_ + 1 : column_of(attributes["r"]);
      if (column_ == 0) refuse(attributes["r"]);
      type_ = attributes["t"];
      style_ = attributes["s"].empty() ? 0 : index_below(std::size_t{1} << 32U, attributes["s"]);
      formula_.clear();
    } else if (name == "f") {
      formula_ = '=';
    } else if (name == "mergeCell") {
      add_merge(attributes["ref"]);
    }
  }

  void end(std::string_view name) {
    text_.end(name);
    is_in_formula_ = false;
    if (name != "c") return;
    const SheetCell cell = cell_of(text_.take());
    if (cell.text.empty()) return;
    cells_.add(row_, column_ - 1, cell.kind, cell.text);
    hidden_rows_ += std::exchange(is_new_hidden_row_, false) ? 1U : 0U;
  }

  void add(std::string_view piece) {
    text_.add(piece);
    if (is_in_formula_ && formula_.size() < formula_bytes)
      formula_ += shortened_text(piece, formula_bytes);
  }

  /// 28 for "AB7".
  [[nodiscard]] std::size_t column_of(std::string_view reference) const {
    std::size_t column = 0;
    for (const char letter :
         lowercase(reference.substr(0, reference.find_first_of("0123456789")))) {
      column = column * 26 + static_cast<std::size_t>(letter - 'a' + 1);
      if (letter < 'a' || letter > 'z' || column > last_column) refuse(reference);
    }
    return column;
  }

  /// Takes a range such as "E2:E3". Only its first column gets the value, since a cell that is
  /// merged sideways is a heading.
  void add_merge(std::string_view range) {
    const std::vector<std::string> ends = split(replace_all(std::string(range), "$", ""), ':');
    const auto row_of = [](const std::string& cell) {
      const std::size_t digits = std::min(cell.find_first_of("0123456789"), cell.size());
      return static_cast<std::size_t>(
          std::clamp<double>(parse_number(cell.substr(digits)).value_or(0), 0, last_row));
    };
    if (row_of(ends.back()) <= row_of(ends.front())) return;
    if (merges_.size() == most_merges)
      source_.fail(fmt::format("past the limit of {} merged cells", most_merges));
    merges_.push_back({row_of(ends.front()), row_of(ends.back()), column_of(ends.front()) - 1});
  }

  [[nodiscard]] std::size_t index_below(std::size_t end, std::string_view text) const {
    const double index = parse_number(text).value_or(-1);
    if (index < 0 || index >= static_cast<double>(end)) refuse(text);
    return static_cast<std::size_t>(index);
  }

  [[noreturn]] void refuse(std::string_view reference) const {
    source_.at_line(row_).fail("the workbook is damaged: " + in_quotes(reference) +
                               " refers to nothing");
  }

  bool lacks_value(const std::string& value) {
    if (formula_.empty()) return false;
    if (!value.empty() && value != "0") {
      has_formula_with_value_ = true;
      return false;
    }
    // An empty text is a value, but no sum of plain numbers gives one.
    const bool is_sum = formula_.size() > 1 &&
                        formula_.find_first_not_of("=0123456789.+-*/^() ") == std::string::npos;
    if (value.empty() && (type_ != "str" || is_sum)) return true;
    if (doubts_zeros_ && !first_doubted_row_) first_doubted_row_ = row_;
    return doubts_zeros_;
  }

  SheetCell cell_of(const std::string& value) {
    if (lacks_value(value)) return {.text = formula_, .kind = CellKind::uncalculated};
    if (value.empty()) return {};
    if (type_ == "s")
      return {std::string(parts_.strings[index_below(parts_.strings.size(), value)])};
    if (type_ == "b") return {value == "0" ? "FALSE" : "TRUE"};
    if (type_ == "e") return {.text = value, .kind = CellKind::error};
    if (type_ == "d") return {.text = value, .kind = CellKind::date};
    const std::optional<double> number =
        type_.empty() || type_ == "n" ? parse_number(value) : std::nullopt;
    return number ? parts_.formats.cell_of(*number, style_) : SheetCell{value};
  }

  const WorkbookParts& parts_;
  Location source_;
  bool doubts_zeros_;
  TypedCells cells_;
  std::vector<TypedCells::Merge> merges_;
  std::size_t hidden_rows_ = 0;
  bool has_formula_with_value_ = false;
  std::optional<std::size_t> first_doubted_row_;

  // The cell that is being read.
  CellText text_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;  ///< From 1.
  std::string type_;
  std::size_t style_ = 0;
  std::string formula_;
  bool is_in_formula_ = false;
  bool is_new_hidden_row_ = false;
};

}  // namespace

Sheet read_worksheet(ZippedXml& archive, const std::string& member, const WorkbookParts& parts,
                     const Location& source) {
  WorksheetReader reader(parts, source, parts.awaits_calculation);
  Sheet sheet = reader.read(archive, member);
  if (const std::optional<std::size_t> row = reader.zero_among_values()) {
    sheet = WorksheetReader(parts, source, false).read(archive, member);
    sheet.warnings.push_back(source.at_line(*row).describe(
        "a formula here gives 0 or nothing, and may never have been calculated. Open the workbook "
        "in a spreadsheet, recalculate it and save it."));
  }
  return sheet;
}

}  // namespace clrip
