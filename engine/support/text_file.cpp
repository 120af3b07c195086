#include "engine/support/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

std::string last_error() {
  return std::generic_category().message(errno);
}

const char* detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes.starts_with('\0')) return "UTF-16BE";
  return "UTF-8";
}

Location last_line_of(std::string_view text, const Location& source) {
  return source.at_line(1 + static_cast<std::size_t>(std::ranges::count(text, '\n')));
}

bool write_all(const std::filesystem::path& file, std::string_view content, bool sync) {
  const File out(std::fopen(file.c_str(), "wb"));
  return out && std::fwrite(content.data(), 1, content.size(), out.get()) == content.size() &&
         std::fflush(out.get()) == 0 && (!sync || fsync(fileno(out.get())) == 0);
}

}  // namespace

std::string decode_text(std::string bytes, const Location& source) {
  const char* encoding = detect_encoding(bytes);
  std::string text(bytes.size() * 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);

  text = replace_all(replace_all(std::move(text), "\r\r\n", "\n"), "\r\n", "\n");
  std::ranges::replace(text, '\r', '\n');
  if (in_left > 0) {
    last_line_of(text, source).fail(fmt::format("not {} text; save the file as UTF-8", encoding));
  }
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    last_line_of(text.substr(0, zero), source).fail("a zero byte: this is not a text file");
  }
  if (text.ends_with('\x1a')) text.pop_back();  // The end-of-file mark of DOS tools.
  return replace_all(std::move(text), "\ufeff", "");
}

std::string read_bytes(const std::filesystem::path& file) {
  const Location source(file.string());
  const File in(std::fopen(file.c_str(), "rb"));
  if (!in) source.fail("cannot read: " + last_error());
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), in.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > max_file_bytes) {
      source.fail(fmt::format("larger than the limit of {} MB", max_file_bytes >> 20U));
    }
  }
  if (std::ferror(in.get()) != 0) source.fail("cannot read: " + last_error());
  return bytes;
}

std::string read_text(const std::filesystem::path& file) {
  return decode_text(read_bytes(file), Location(file.string()));
}

void write_atomically(const std::filesystem::path& file, std::string_view content) {
  namespace fs = std::filesystem;
  const Location target(file.string());
  std::error_code error;
  if (fs::exists(file, error) && !fs::is_regular_file(file, error)) {
    // A pipe or a device such as /dev/stdout must be written to, not replaced.
    if (!write_all(file, content, false)) target.fail("cannot write: " + last_error());
    return;
  }
  if (file.has_parent_path() && !fs::create_directories(file.parent_path(), error) && error) {
    target.fail("cannot create its folder: " + error.message());
  }
  const fs::path real = fs::exists(file, error) ? fs::canonical(file) : file;
  const fs::path partial = fmt::format("{}.{}.partial", real.string(), getpid());
  if (!write_all(partial, content, true) || std::rename(partial.c_str(), real.c_str()) != 0) {
    const std::string cause = last_error();
    fs::remove(partial, error);
    target.fail("cannot write: " + cause);
  }
}

}  // namespace clrip
