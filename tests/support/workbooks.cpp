#include "tests/support/workbooks.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <map>

#include "engine/support/text.hpp"

namespace clrip::test {
namespace {

std::string zipped(const std::map<std::string, std::string>& members) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : members) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE, 1);
  }
  zip_close(archive);
  zip_stat_t facts;
  zip_source_stat(buffer, &facts);
  std::string bytes(facts.size, '\0');
  zip_source_open(buffer);
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

std::string link_to(const std::string& id, const std::string& kind, const std::string& target) {
  return fmt::format(R"(<Relationship Id="{}" Type="kinds/{}" Target="{}"/>)", id, kind, target);
}

}  // namespace

std::string workbook_of(const std::vector<MadeUpSheet>& sheets, const std::string& strings,
                        const std::string& more) {
  std::map<std::string, std::string> members = {
      {"_rels/.rels",
       "<Relationships>" + link_to("w", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
      {"xl/styles.xml",
       R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]°mm'ss\&quot;"/>
<numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/><numFmt numFmtId="166" formatCode="[Red]#,##0\ \k\m"/></numFmts>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/>
<xf numFmtId="165"/><xf numFmtId="47"/><xf numFmtId="166"/></cellXfs></styleSheet>)"},
      {"xl/texts.xml", "<sst>" + strings + "</sst>"}};
  std::string list;
  std::string links =
      link_to("s", "sharedStrings", "/xl/texts.xml") + link_to("f", "styles", "styles.xml");
  for (const MadeUpSheet& sheet : sheets) {
    const std::string id = std::to_string(members.size());
    list += fmt::format(R"(<x:sheet name="{}" r:id="{}" state="{}"/>)", sheet.name, id,
                        sheet.is_hidden ? "hidden" : "visible");
    links += link_to(id, "worksheet", fmt::format("sheets/{}.xml", id));
    members[fmt::format("xl/sheets/{}.xml", id)] = "<worksheet><sheetData>" + sheet.rows +
                                                   "</sheetData><mergeCell ref=\"" + sheet.merged +
                                                   "\"/></worksheet>";
  }
  members["xl/workbook.xml"] =
      "<x:workbook><x:sheets>" + list + "</x:sheets>" + more + "</x:workbook>";
  members["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  return zipped(members);
}

std::string rows_of(const std::string& csv) {
  std::string xml;
  for (const std::string& line : split(csv, '\n')) {
    xml += "<row>";
    for (const std::string& cell : split(line, ',')) {
      xml += parse_number(cell) ? "<c><v>" + cell + "</v></c>"
                                : "<c t=\"inlineStr\"><is><t>" + cell + "</t></is></c>";
    }
    xml += "</row>";
  }
  return xml;
}

}  // namespace clrip::test
