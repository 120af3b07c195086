#pragma once

#include <functional>
#include <optional>
#include <span>

#include "experiments/store/database.hpp"
#include "experiments/store/locks.hpp"
#include "experiments/store/records.hpp"

namespace clrip {

/// Where a writer puts what it cannot add to its store while someone holds a query open on that.
/// The name is that of a shard, so every reader of the folder finds it.
std::filesystem::path holding_file_of(const std::filesystem::path& store);

/// The one writer of a store file. Each call is a transaction, on disk when it returns.
///
/// SQLite cannot commit while another program is in the middle of a query. The writer does not wait
/// for that with finished runs in hand: it writes to its holding file, and merges that back later.
class StoreWriter {
 public:
  /// Creates the store, or upgrades one of an earlier format. Throws InputError where another
  /// process is writing the file.
  explicit StoreWriter(const std::filesystem::path& file);

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }

  /// Makes this the current version of the study with its name, and returns its digest. Earlier
  /// versions stay, but for `draft`, all of whose runs must be in this one too.
  Digest add_study(const Study& study, const std::function<std::string(std::size_t)>& yaml_of_case,
                   const std::optional<Digest>& draft = {});

  /// Returns the id for the runs that are added from now on.
  std::uint64_t add_provenance(const Provenance& provenance);

  /// A record replaces a failed run with its key, and never a finished one.
  void add_runs(std::span<const RunRecord> records);

  /// Removes these runs where the store has them.
  void forget(std::span<const Digest> keys);

  /// Adds what other stores hold, and leaves them as they are. Returns the runs that have another
  /// solution here, which stays.
  std::vector<Digest> merge(const std::vector<std::filesystem::path>& files);

  /// Merges the holding file back and removes it, unless the store is still locked.
  void take_back_held_runs();

 private:
  /// Does the work as one transaction, on the store or else on the holding file.
  void write(const std::function<void(Database&)>& work);

  WriterLock lock_;
  std::filesystem::path file_;
  Database database_;
  std::optional<Database> holding_;  ///< Open for as long as the holding file exists.
};

}  // namespace clrip
