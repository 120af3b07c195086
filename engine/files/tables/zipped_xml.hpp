#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "engine/support/location.hpp"

struct zip;

namespace clrip {

/// An element's attributes, valid during the call that passes them.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  /// By the name without its prefix. Empty where there is none.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
  [[nodiscard]] bool flag(std::string_view name) const {
    return (*this)[name] == "1" || (*this)[name] == "true";
  }

 private:
  const char** pairs_;
};

/// What a reader does at each element's start and end, and with the text between. Names come
/// without their prefixes. Any of these may throw.
struct XmlEvents {
  std::function<void(std::string_view name, const XmlAttributes&)> start;
  std::function<void(std::string_view name)> end = [](std::string_view /*name*/) {};
  std::function<void(std::string_view text)> text = [](std::string_view /*text*/) {};
};

/// A ZIP archive of XML files, read with libzip and Expat. All that it unpacks counts against the
/// limit on one file. Every function throws InputError where the archive is damaged.
class ZippedXml {
 public:
  /// The bytes must outlive it.
  ZippedXml(std::string_view bytes, Location source);

  [[nodiscard]] bool has(const std::string& member) const;
  void read(const std::string& member, const XmlEvents& events);

 private:
  [[noreturn]] void fail_as_damaged(std::string_view cause) const;

  Location source_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace clrip
