#include "experiments/store/store_reader.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <fstream>
#include <thread>

#include "clrip/stop.hpp"
#include "engine/support/location.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

constexpr int tries_in_place = 3;
constexpr double most_seconds_to_copy = 10;
constexpr std::chrono::milliseconds pause_between_copies(5);
constexpr std::size_t copied_at_once = std::size_t{1} << 20U;

/// These sizes are from SQLite's file format.
constexpr std::size_t database_header_size = 100;
constexpr std::size_t journal_header_size = 28;

struct FileChanged : std::exception {};

/// A network file system otherwise answers from what it saw seconds ago.
void refresh_from_server(const fs::path& path) {
  struct statx ignored {};
  statx(AT_FDCWD, path.c_str(), AT_STATX_FORCE_SYNC, STATX_BASIC_STATS, &ignored);
}

/// A writer starts its journal with zeros, and fills them in before it touches the database.
std::string header_of_unfinished_write(const fs::path& journal) {
  std::string header(journal_header_size, '\0');
  std::ifstream(journal, std::ios::binary).read(header.data(), journal_header_size);
  return header.front() == '\0' ? "" : header;
}

}  // namespace

StoreReader::StoreReader(const fs::path& file)
    : file_(file), database_(file, Database::Access::read), seen_(state()) {}

StoreReader::State StoreReader::state() {
  const fs::path file = database_.file();
  refresh_from_server(file.parent_path());
  // A write that this misses has ended, and so shows in the header that is read after it.
  std::string journal_header = header_of_unfinished_write(database_.journal());
  refresh_from_server(file);
  State now{stamp_of(file), database_.bytes(0, database_header_size), std::move(journal_header)};
  // One that has begun since may be in that header, with its other pages still to come.
  if (now.journal_header.empty())
    now.journal_header = header_of_unfinished_write(database_.journal());
  return now;
}

void StoreReader::reopen() {
  database_.wait_for_writer();
  // A new connection has no pages in memory that may be torn. But a holding file that was merged
  // back and removed can only be read through the old one.
  if (fs::exists(file_)) database_ = Database(file_, Database::Access::read);
  seen_ = state();
}

void StoreReader::confirm() {
  if (!copy_ && state() != seen_) throw FileChanged();
}

bool StoreReader::read_in_place(const std::function<void(Database&)>& work) {
  if (!seen_.journal_header.empty()) return false;
  try {
    database_.transaction("BEGIN", [&] {
      work(database_);
      confirm();
    });
    return true;
  } catch (const FileChanged&) {
    return false;
  } catch (const std::exception&) {
    if (state() == seen_) throw;
    return false;
  }
}

void StoreReader::try_to_copy() try {
  const fs::path copy = copy_.emplace().path() / "copy.sqlite";
  std::ofstream out;
  out.exceptions(std::ios::failbit | std::ios::badbit);
  out.open(copy, std::ios::binary);
  for (std::size_t at = 0, size = fs::file_size(file_); at < size; at += copied_at_once)
    out << database_.bytes(at, std::min(copied_at_once, size - at));
  out.close();
  // The journal comes second, so that it has the old content of every new page in the copy.
  std::error_code error;
  const fs::path journal = copy.string() + "-journal";
  if (!seen_.journal_header.empty()) fs::copy_file(database_.journal(), journal, error);
  if (state() != seen_) return copy_.reset();
  if (error) throw std::system_error(error);
  fs::permissions(journal, fs::perms::owner_write, fs::perm_options::add, error);
  database_ = Database(copy);
} catch (const std::system_error&) {
  copy_.reset();
  Location(file_.string())
      .fail(
          "a write to it is unfinished, so it must be read from a copy, and the folder for "
          "temporary files cannot take one; set TMPDIR to another");
}

void StoreReader::read(const std::function<void(Database&)>& work) {
  for (int tries = 0; !copy_ && tries < tries_in_place; ++tries) {
    if (read_in_place(work)) return;
    reopen();
  }
  for (const Stop patience(most_seconds_to_copy); !copy_;) {
    if (patience.reached()) {
      Location(file_.string())
          .fail("a write to it is unfinished at every look; try again once its writer has ended");
    }
    try_to_copy();
    if (copy_) break;
    std::this_thread::sleep_for(pause_between_copies);
    reopen();
  }
  try {
    database_.transaction("BEGIN", [&] { work(database_); });
  } catch (const StoreBusy&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(replace_all(error.what(), database_.file().string(), file_.string()));
  }
}

}  // namespace clrip
