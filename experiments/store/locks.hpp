#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>

namespace clrip {

/// False under CLRIP_LOCKS=off, by which a user vouches that only one clrip at a time writes a
/// file.
bool uses_locks();

/// Throws InputError with the remedy where the file's file system has no locks, as some of a
/// cluster's have not. SQLite would take the lack for someone else's lock, and wait for ever.
void require_locks(const std::filesystem::path& file);

/// While this lives, no other clrip may write the store. Its process's death releases it too.
class WriterLock {
 public:
  /// Creates the store's folder. Throws InputError where another process has the lock.
  explicit WriterLock(const std::filesystem::path& store);

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace clrip
