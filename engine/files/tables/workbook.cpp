#include "engine/files/tables/workbook.hpp"

#include <filesystem>
#include <map>

#include "engine/files/tables/worksheet.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

/// For the sheets of a workbook, and for the links of one member.
constexpr std::size_t most_parts = 10'000;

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
                 if (name != "Relationship" || links.by_id.size() > 2 * most_parts) return;
                 const std::string_view kind = attributes["Type"];
                 const std::string target =
                     (folder / attributes["Target"]).lexically_normal().relative_path().string();
                 links.by_id[std::string(attributes["Id"])] = target;
                 links.by_kind[std::string(kind.substr(kind.rfind('/') + 1))] = target;
               }});
  return links;
}

/// What the workbook's own member says.
struct Contents {
  struct Entry {
    std::string name;
    std::string link;
    bool is_visible = true;
  };

  bool is_workbook = false;
  std::vector<Entry> sheets;
  bool counts_from_1904 = false;
  bool awaits_calculation = false;
};

Contents contents_of(ZippedXml& archive, const std::string& member, const Location& source) {
  Contents contents;
  if (!lowercase(member).ends_with(".xml")) return contents;
  archive.read(member, {[&](std::string_view element, const XmlAttributes& attributes) {
                 if (element == "workbook") contents.is_workbook = true;
                 if (element == "workbookPr")
                   contents.counts_from_1904 |= attributes.flag("date1904");
                 if (element == "calcPr")
                   contents.awaits_calculation = attributes.flag("fullCalcOnLoad");
                 if (element != "sheet") return;
                 if (contents.sheets.size() == most_parts)
                   source.fail("past the limit of " + counted(most_parts, "sheet"));
                 contents.sheets.push_back(
                     {std::string(attributes["name"]), std::string(attributes["id"]),
                      attributes["state"].empty() || attributes["state"] == "visible"});
               }});
  return contents;
}

}  // namespace

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04");
}

std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& file,
                                 const std::string& only) {
  const Location source(file);
  ZippedXml archive(bytes, source);
  const std::string book = links_of(archive, "").by_kind["officeDocument"];
  const Contents contents = contents_of(archive, book, source);
  if (!contents.is_workbook)
    source.fail("an archive, but no .xlsx workbook; save the table as .xlsx or as CSV");
  std::vector<std::string> names;
  std::vector<Contents::Entry> chosen;
  for (const Contents::Entry& entry : contents.sheets) {
    names.push_back(entry.name);
    if (only.empty() ? entry.is_visible : lowercase(entry.name) == lowercase(only))
      chosen.push_back(entry);
  }
  if (chosen.empty() && !only.empty())
    source.fail("there is no sheet " + in_quotes(only) + suggestion(only, names));

  Links links = links_of(archive, book);
  const WorkbookParts parts{{archive, links.by_kind["sharedStrings"], source},
                            {archive, links.by_kind["styles"], contents.counts_from_1904},
                            contents.awaits_calculation};
  std::vector<Sheet> sheets;
  std::size_t size = 0;
  for (const Contents::Entry& entry : chosen) {
    Sheet sheet = read_worksheet(archive, links.by_id[entry.link], parts,
                                 Location(file + '#' + printable(entry.name)));
    sheet.name = entry.name;
    // One shared string may fill any number of cells.
    const std::size_t own = std::get<TypedCells>(sheet.content).bytes();
    if ((size += own) > max_file_bytes) source.fail(too_large_message);
    if (own > 0) sheets.push_back(std::move(sheet));
  }
  if (sheets.empty()) source.fail(only.empty() ? "the workbook is empty" : "that sheet is empty");
  return sheets;
}

}  // namespace clrip
