#include "experiments/store/locks.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <mutex>
#include <set>
#include <system_error>

#include "engine/support/location.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

void refuse_if_unsupported(int cause, const fs::path& file) {
  if (cause != ENOSYS && cause != ENOLCK && cause != EOPNOTSUPP) return;
  Location(file.parent_path().string())
      .fail("this file system has no locks (" + std::generic_category().message(cause) +
            "). Choose a folder on another one, or set CLRIP_LOCKS=off and see to it that only one "
            "clrip at a time writes each store file; shards each have their own");
}

}  // namespace

bool uses_locks() {
  const char* choice = std::getenv("CLRIP_LOCKS");
  return choice == nullptr || std::string_view(choice) != "off";
}

void require_locks(const fs::path& file) {
  // Closing a file drops all of this process's locks on it. So each file system is tried only once,
  // before SQLite has opened anything there.
  static std::mutex mutex;
  static std::set<dev_t> tried;
  const std::lock_guard guard(mutex);
  struct stat state {};
  if (!uses_locks() || stat(file.c_str(), &state) != 0 || tried.contains(state.st_dev)) return;
  const int opened = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  struct flock first_byte {};  // SQLite locks other bytes, so this one is always free.
  first_byte.l_type = F_RDLCK;
  first_byte.l_len = 1;
  const int cause = fcntl(opened, F_SETLK, &first_byte) == 0 ? 0 : errno;
  close(opened);
  refuse_if_unsupported(cause, file);
  tried.insert(state.st_dev);
}

WriterLock::WriterLock(const fs::path& store)
    : file_(nullptr, [](std::FILE* open) { return std::fclose(open); }) {
  const Location folder(store.parent_path().string());
  std::error_code error;
  fs::create_directories(store.parent_path(), error);
  if (error) folder.fail("cannot create the folder: " + error.message());
  // A file of its own: closing a second descriptor of the store would drop SQLite's locks.
  const fs::path name = store.parent_path() / ('.' + store.filename().string() + ".lock");
  file_.reset(std::fopen(name.c_str(), "ae"));
  if (!file_) folder.fail("cannot write in the folder: " + std::generic_category().message(errno));
  require_locks(name);
  if (!uses_locks() || flock(fileno(file_.get()), LOCK_EX | LOCK_NB) == 0) return;
  const int cause = errno;
  refuse_if_unsupported(cause, name);
  if (cause == EWOULDBLOCK)
    folder.fail("another clrip is writing here; wait for it, or choose another --out");
}

}  // namespace clrip
