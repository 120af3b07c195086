#pragma once

#include <cstdio>
#include <functional>
#include <span>

#include "experiments/store/database.hpp"
#include "experiments/store/records.hpp"

namespace clrip {

/// The one writer of a store file. Each call is a transaction, on disk when it returns.
class StoreWriter {
 public:
  /// Creates the store, or upgrades one of an earlier format. Throws InputError where another
  /// process is writing the file.
  explicit StoreWriter(const std::filesystem::path& file);

  /// Makes this the current version of the study with its name. Earlier versions stay.
  void add_study(const Study& study, const std::function<std::string(std::size_t)>& yaml_of_case);

  std::uint64_t add_provenance(const Provenance& provenance);

  /// A record replaces a failed run with its key, and never a finished one.
  void add_runs(std::span<const RunRecord> records);

  /// Empty for a run that is not stored, and unlimited for a failed one.
  std::optional<double> cost_of(const Digest& key);

  /// Adds what other stores hold, and leaves them as they are. Returns the runs that have another
  /// solution here, which stays.
  std::vector<Digest> merge(const std::vector<std::filesystem::path>& files);

 private:
  using Lock = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  static Lock lock(const std::filesystem::path& file);

  Lock lock_;
  Database database_;
  std::filesystem::path file_;
};

}  // namespace clrip
