#include "engine/files/tables/table_files.hpp"

#include "engine/files/tables/workbook.hpp"
#include "engine/support/text.hpp"

namespace clrip {

std::vector<Sheet> sheets_in(std::string bytes, const std::string& file, const std::string& only,
                             const CodePage& code_page) {
  if (is_workbook(bytes)) return read_workbook(bytes, file, only);
  const Location source(file);
  if (!only.empty()) source.fail("this is no workbook, so it has no sheet " + in_quotes(only));
  std::vector<Sheet> sheets;
  sheets.push_back({decode_text(std::move(bytes), source, code_page), source});
  return sheets;
}

const std::string* json_in(const Sheet& sheet) {
  const std::string* text = std::get_if<std::string>(&sheet.content);
  if (text == nullptr) return nullptr;
  std::string_view content = trim(*text);
  // A comment or a Markdown fence may come first, of which the JSON reader knows what to say.
  while ((content.starts_with("//") || content.starts_with("```")) &&
         content.find('\n') != std::string_view::npos)
    content = trim(content.substr(content.find('\n')));
  return content.starts_with('{') && trim(content.substr(1)).starts_with('"') ? text : nullptr;
}

}  // namespace clrip
