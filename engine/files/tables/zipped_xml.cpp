#include "engine/files/tables/zipped_xml.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <exception>
#include <vector>

#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

constexpr std::size_t chunk_bytes = 1 << 16;
/// Expat keeps every open element, so endless nesting would take far more memory than its text.
constexpr int deepest_element = 64;

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

/// Passes Expat's calls on. An exception must not cross its C code, so it is kept for later.
struct Relay {
  const XmlEvents& events;
  XML_Parser parser;
  std::exception_ptr failure = nullptr;
  int depth = 0;

  static void pass(void* data, const auto& call) {
    Relay& relay = *static_cast<Relay*>(data);
    if (relay.failure) return;
    try {
      call(relay);
    } catch (...) {
      relay.failure = std::current_exception();
      XML_StopParser(relay.parser, XML_FALSE);
    }
  }

  static void start(void* data, const char* name, const char** attributes) {
    pass(data, [&](Relay& relay) {
      if (++relay.depth > deepest_element) XML_StopParser(relay.parser, XML_FALSE);
      relay.events.start(without_prefix(name), XmlAttributes(attributes));
    });
  }

  static void end(void* data, const char* name) {
    pass(data, [&](Relay& relay) {
      --relay.depth;
      relay.events.end(without_prefix(name));
    });
  }

  static void text(void* data, const char* text, int size) {
    pass(data, [&](Relay& relay) { relay.events.text({text, static_cast<std::size_t>(size)}); });
  }

  /// No workbook declares a document type, and its entities could expand without end.
  static void document_type(void* data, const char* /*name*/, const char* /*system*/,
                            const char* /*public_id*/, int /*has_subset*/) {
    XML_StopParser(static_cast<Relay*>(data)->parser, XML_FALSE);
  }
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) return pair[1];
  }
  return {};
}

ZippedXml::ZippedXml(std::string_view bytes, Location source)
    : source_(std::move(source)), archive_(nullptr, zip_discard) {
  zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (buffer == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(buffer);
  fail_as_damaged("it cannot be unpacked");
}

bool ZippedXml::has(const std::string& member) const {
  return zip_name_locate(archive_.get(), member.c_str(), ZIP_FL_NOCASE) >= 0;
}

void ZippedXml::read(const std::string& member, const XmlEvents& events) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(archive_.get(), member.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file) fail_as_damaged(in_quotes(member) + ": " + zip_strerror(archive_.get()));
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Relay relay{events, parser.get()};
  XML_SetUserData(parser.get(), &relay);
  XML_SetElementHandler(parser.get(), Relay::start, Relay::end);
  XML_SetCharacterDataHandler(parser.get(), Relay::text);
  XML_SetStartDoctypeDeclHandler(parser.get(), Relay::document_type);

  // An honest archive that is too large need not be unpacked to see that.
  zip_stat_t stated;
  if (zip_stat(archive_.get(), member.c_str(), ZIP_FL_NOCASE, &stated) == 0 &&
      stated.size > max_file_bytes)
    source_.fail(fmt::format("unpacked, it is {}", too_large_message));

  std::vector<char> chunk(chunk_bytes);
  for (zip_int64_t size = 1; size > 0;) {
    size = zip_fread(file.get(), chunk.data(), chunk.size());
    if (size < 0) fail_as_damaged(in_quotes(member) + ": " + zip_file_strerror(file.get()));
    // The sizes that the archive states may be false, so this counts what really comes out.
    unpacked_ += static_cast<std::size_t>(size);
    if (unpacked_ > max_file_bytes)
      source_.fail(fmt::format("unpacked, it is {}", too_large_message));
    const XML_Status status =
        XML_Parse(parser.get(), chunk.data(), static_cast<int>(size), size == 0 ? 1 : 0);
    if (relay.failure) std::rethrow_exception(relay.failure);
    if (status != XML_STATUS_OK)
      fail_as_damaged(in_quotes(member) + ": " + XML_ErrorString(XML_GetErrorCode(parser.get())));
  }
}

void ZippedXml::fail_as_damaged(std::string_view cause) const {
  source_.fail(fmt::format("the workbook is damaged or cut short ({})", cause));
}

}  // namespace clrip
