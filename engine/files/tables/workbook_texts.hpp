#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/files/tables/zipped_xml.hpp"

namespace clrip {

/// Gathers the text of a cell or of a shared string. That may come in runs of different styles, and
/// with a guide to its pronunciation, which is no part of it.
class CellText {
 public:
  explicit CellText(Location source) : source_(std::move(source)) {}

  void start(std::string_view name);
  void end(std::string_view name);
  /// Throws InputError past the limit on a value.
  void add(std::string_view piece);
  /// The text so far, with escapes such as `_x000B_` resolved.
  std::string take();

 private:
  Location source_;
  std::string text_;
  bool is_content_ = false;
  bool is_guide_ = false;
};

/// The texts that a workbook's cells refer to by number.
class SharedStrings {
 public:
  /// The workbook may lack the `member`. Throws InputError.
  SharedStrings(ZippedXml& archive, const std::string& member, const Location& source);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return std::string_view(texts_).substr(starts_[index], starts_[index + 1] - starts_[index]);
  }

 private:
  std::string texts_;
  std::vector<std::uint32_t> starts_ = {0};
};

}  // namespace clrip
