#include "engine/support/text_file.hpp"

#include <fmt/format.h>

#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace clrip {
namespace {

struct FileCloser {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

std::string last_error() {
  return std::generic_category().message(errno);
}

bool write_all(const std::filesystem::path& file, std::string_view content, bool sync) {
  const File out(std::fopen(file.c_str(), "wb"));
  return out && std::fwrite(content.data(), 1, content.size(), out.get()) == content.size() &&
         std::fflush(out.get()) == 0 && (!sync || fsync(fileno(out.get())) == 0);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file) {
  const Location source(file.string());
  const File in(std::fopen(file.c_str(), "rb"));
  if (!in) source.fail("cannot read: " + last_error());
  const auto check_size = [&](std::uintmax_t size) {
    if (size > max_file_bytes) source.fail(too_large_message);
  };
  std::string bytes;
  std::error_code is_pipe;
  if (const std::uintmax_t size = std::filesystem::file_size(file, is_pipe); !is_pipe) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 1U << 16U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), in.get())) {
    check_size(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  if (std::ferror(in.get()) != 0) source.fail("cannot read: " + last_error());
  return bytes;
}

std::string read_text(const std::filesystem::path& file, const CodePage& code_page) {
  return decode_text(read_bytes(file), Location(file.string()), code_page);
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
  // Hidden, since a killed process leaves it behind.
  const fs::path partial =
      real.parent_path() / fmt::format(".{}.{}.partial", real.filename().string(), getpid());
  const bool is_written = write_all(partial, content, true);
  if (is_written && fs::exists(real, error))
    fs::permissions(partial, fs::status(real).permissions(), error);
  if (!is_written || std::rename(partial.c_str(), real.c_str()) != 0) {
    const std::string cause = last_error();
    fs::remove(partial, error);
    target.fail("cannot write: " + cause);
  }
}

std::string stamp_of(const std::filesystem::path& file) {
  struct stat state {};
  if (stat(file.c_str(), &state) != 0) return "";
  // Unlike the time of modification, the time of change cannot be set back by a program.
  return fmt::format("{} {} {} {}", state.st_ino, state.st_size, state.st_ctim.tv_sec,
                     state.st_ctim.tv_nsec);
}

}  // namespace clrip
