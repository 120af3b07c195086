#pragma once

#include <set>
#include <string>

#include "engine/support/text.hpp"

namespace clrip {

/// Turns users' names into file names that are safe in a path, a shell and a link, and distinct.
class FileNames {
 public:
  std::string claim(const std::string& name) {
    std::string stem;
    for (const char c : name.substr(0, 80)) {
      const bool is_safe =
          (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
      if (is_safe) {
        stem += c;
      } else if (!stem.empty() && stem.back() != '-') {
        stem += '-';
      }
    }
    if (stem.ends_with('-')) stem.pop_back();
    if (stem.empty()) stem = "study";
    std::string unique = stem;
    for (int i = 2; !taken_.insert(lowercase(unique)).second; ++i) {
      unique = stem + '-' + std::to_string(i);
    }
    return unique;
  }

 private:
  std::set<std::string> taken_;
};

}  // namespace clrip
