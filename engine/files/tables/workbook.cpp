#include "engine/files/tables/workbook.hpp"

#include <cmath>
#include <filesystem>
#include <map>
#include <utility>

#include "engine/files/tables/zipped_xml.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

/// As in Excel.
constexpr std::size_t last_row = 1 << 20;
constexpr std::size_t last_column = 1 << 14;

/// The members of the archive that one member refers to.
struct Links {
  std::map<std::string, std::string> by_id;
  std::map<std::string, std::string> by_kind;
};

Links links_of(ZippedXml& archive, const std::filesystem::path& member) {
  const std::filesystem::path folder = member.parent_path();
  const std::string list = (folder / "_rels" / member.filename()).string() + ".rels";
  Links links;
  if (!archive.has(list)) return links;
  archive.read(list, {[&](std::string_view name, const XmlAttributes& attributes) {
                 if (name != "Relationship") return;
                 const std::string_view kind = attributes["Type"];
                 const std::string target =
                     (folder / attributes["Target"]).lexically_normal().relative_path().string();
                 links.by_id[std::string(attributes["Id"])] = target;
                 links.by_kind[std::string(kind.substr(kind.rfind('/') + 1))] = target;
               }});
  return links;
}

/// Gathers the text of a cell or of a shared string. That may come in runs of different styles, and
/// with a guide to its pronunciation, which is no part of it.
class CellText {
 public:
  void start(std::string_view name) {
    if (name == "rPh") is_guide_ = true;
    is_content_ = !is_guide_ && (name == "t" || name == "v");
  }
  void end(std::string_view name) {
    if (name == "rPh") is_guide_ = false;
    is_content_ = false;
  }
  void add(std::string_view piece) {
    if (is_content_) text_ += piece;
  }
  /// Excel spells a carriage return out.
  std::string take() { return replace_all(std::exchange(text_, ""), "_x000D_", ""); }

 private:
  std::string text_;
  bool is_content_ = false;
  bool is_guide_ = false;
};

std::vector<std::string> shared_strings(ZippedXml& archive, const Links& links) {
  std::vector<std::string> strings;
  const auto member = links.by_kind.find("sharedStrings");
  if (member == links.by_kind.end() || !archive.has(member->second)) return strings;
  CellText text;
  archive.read(member->second, {[&](std::string_view name, const XmlAttributes& /*attributes*/) {
                                  text.start(name);
                                },
                                [&](std::string_view name) {
                                  text.end(name);
                                  if (name == "si") strings.push_back(text.take());
                                },
                                [&](std::string_view piece) { text.add(piece); }});
  return strings;
}

class SheetReader {
 public:
  SheetReader(const Location& source, const std::vector<std::string>& strings)
      : source_(source), strings_(strings), writer_(source) {}

  Sheet read(ZippedXml& archive, const std::string& member, DecimalSign decimal) && {
    archive.read(member, {[&](std::string_view name, const XmlAttributes& attributes) {
                            start(name, attributes);
                          },
                          [&](std::string_view name) {
                            text_.end(name);
                            if (name == "c") write_cell(text_.take());
                          },
                          [&](std::string_view piece) { text_.add(piece); }});
    Sheet sheet = std::move(writer_).finish(decimal);
    sheet.hidden_rows = hidden_rows_;
    return sheet;
  }

 private:
  /// A row or a cell that does not say where it is follows the one before.
  void start(std::string_view name, const XmlAttributes& attributes) {
    text_.start(name);
    if (name == "row") {
      row_ = attributes["r"].empty() ? row_ + 1 : index_below(last_row + 1, attributes["r"]);
      column_ = 0;
      is_new_hidden_row_ = attributes["hidden"] == "1" || attributes["hidden"] == "true";
    } else if (name == "c") {
      column_ = attributes["r"].empty() ? column_ + 1 : column_of(attributes["r"]);
      kind_ = attributes["t"];
      has_formula_ = false;
    } else if (name == "f") {
      has_formula_ = true;
    }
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

  [[nodiscard]] std::size_t index_below(std::size_t end, std::string_view text) const {
    const double index = parse_number(text).value_or(-1);
    if (index < 0 || index >= static_cast<double>(end)) refuse(text);
    return static_cast<std::size_t>(index);
  }

  [[noreturn]] void refuse(std::string_view reference) const {
    source_.at_line(row_).fail("the workbook is damaged: " + in_quotes(reference) +
                               " refers to nothing");
  }

  void write_cell(const std::string& value) {
    const bool is_number = kind_.empty() || kind_ == "n";
    if (value.empty() && !(has_formula_ && is_number)) return;
    writer_.move_to(row_, column_);
    hidden_rows_ += std::exchange(is_new_hidden_row_, false) ? 1U : 0U;
    const std::optional<double> number = is_number ? parse_number(value) : std::nullopt;
    if (number) {
      writer_.write_number(*number);
    } else if (value.empty()) {
      writer_.write_text("a formula with no saved value; open the workbook and save it");
    } else if (kind_ == "s") {
      writer_.write_text(strings_[index_below(strings_.size(), value)]);
    } else if (kind_ == "b") {
      writer_.write_text(value == "0" ? "FALSE" : "TRUE");
    } else {
      writer_.write_text(value);
    }
  }

  Location source_;
  const std::vector<std::string>& strings_;
  SheetWriter writer_;
  CellText text_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::string kind_;
  bool has_formula_ = false;
  bool is_new_hidden_row_ = false;
  std::size_t hidden_rows_ = 0;
};

}  // namespace

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04");
}

std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& file,
                                 DecimalSign decimal, const std::string& only) {
  const Location source(file);
  ZippedXml archive(bytes, source);
  const std::string book = links_of(archive, "").by_kind["officeDocument"];
  if (!book.ends_with("workbook.xml"))
    source.fail("an archive, but no .xlsx workbook; save the table as .xlsx or as CSV");
  Links links = links_of(archive, book);
  std::vector<std::string> names;
  std::vector<std::pair<std::string, std::string>> chosen;
  archive.read(book, {[&](std::string_view element, const XmlAttributes& attributes) {
                 if (element != "sheet") return;
                 const std::string& name = names.emplace_back(attributes["name"]);
                 const bool is_visible =
                     attributes["state"].empty() || attributes["state"] == "visible";
                 if (only.empty() ? is_visible : lowercase(name) == lowercase(only))
                   chosen.emplace_back(name, links.by_id[std::string(attributes["id"])]);
               }});
  if (chosen.empty() && !only.empty())
    source.fail("there is no sheet " + in_quotes(only) + suggestion(only, names));

  const std::vector<std::string> strings = shared_strings(archive, links);
  std::vector<Sheet> sheets;
  std::size_t size = 0;
  for (const auto& [name, member] : chosen) {
    Sheet sheet =
        SheetReader(Location(file + '#' + printable(name)), strings).read(archive, member, decimal);
    sheet.name = name;
    // One shared string may fill any number of cells.
    if ((size += sheet.text.size()) > max_file_bytes) source.fail(too_large_message);
    if (sheet.text.find_first_not_of(",\n\" ") != std::string::npos)
      sheets.push_back(std::move(sheet));
  }
  if (sheets.empty()) source.fail(only.empty() ? "the workbook is empty" : "that sheet is empty");
  return sheets;
}

}  // namespace clrip
