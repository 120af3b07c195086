#pragma once

#include <filesystem>
#include <map>
#include <unordered_map>
#include <vector>

#include <array>
#include <set>
#include "experiments/store/records.hpp"
#include "experiments/store/store_reader.hpp"

namespace clrip {

/// The store files in a results folder, the main one first and then its shards.
std::vector<std::filesystem::path> store_files_in(const std::filesystem::path& folder);

/// Whether each stored run is ok. Far quicker than reading the results.
std::map<Digest, bool> stored_outcomes(const std::vector<std::filesystem::path>& files);

/// The stored runs that were watched.
std::set<Digest> runs_with_series(const std::vector<std::filesystem::path>& files);

/// What the stored runs of one setup say of their late files.
struct SetupLoads {
  std::set<std::string> recorded;  ///< Each distinct RunRecord::loaded.
  /// When the last run ended that has no such record, in seconds since 1970.
  std::optional<double> last_unrecorded;
};
/// By the algorithm, its revision and the text of its parameters. Only users' code is listed.
using StoredLoads = std::map<std::array<std::string, 3>, SetupLoads>;
StoredLoads stored_loads(const std::vector<std::filesystem::path>& files);

/// A snapshot of stored results. It holds no lock, so a writer may go on meanwhile.
class Results {
 public:
  /// Throws InputError where the folder has no store.
  static Results of_folder(const std::filesystem::path& folder);
  explicit Results(const std::vector<std::filesystem::path>& files);

  /// Results that are not in any store, but put together from the runs of two others. They start
  /// with no study and no run.
  Results(const Results& first, const Results& second);
  void add_study(Study study);
  /// Makes a run of `first` or `second` known under a new key, since both may use the old one.
  void adopt(const Results& source, const Digest& key, const Digest& new_key);

  /// Takes in a run that has just been stored in one of its files, which saves reading that again.
  void add(const RunRecord& record, const std::filesystem::path& file);

  /// The latest version of each study, by name.
  [[nodiscard]] const std::vector<Study>& studies() const { return studies_; }
  /// Their names, in the order in which they were last run.
  [[nodiscard]] const std::vector<std::string>& names_as_run() const { return names_as_run_; }
  /// Throws InputError, suggesting the nearest name.
  [[nodiscard]] const Study& study_named(const std::string& name) const;
  /// The versions that a changed spec replaced, the latest first.
  [[nodiscard]] const std::vector<Study>& superseded() const { return superseded_; }

  /// Null for a run that has not been done.
  [[nodiscard]] const RunResult* find(const Digest& key) const;
  [[nodiscard]] std::size_t size() const { return runs_.size(); }
  [[nodiscard]] const std::map<std::uint64_t, Provenance>& provenance() const {
    return provenance_;
  }

  /// These read the store again, and need the run or the instance to be there.
  [[nodiscard]] RunRecord record(const Digest& key) const;
  /// Only its trace, which is quicker to read.
  [[nodiscard]] std::string trace(const Digest& key) const;
  /// The solution, the trace or the series of each run, in one pass through the store.
  enum class Text { solution, trace, series };
  [[nodiscard]] std::vector<std::string> texts(std::span<const Digest> keys, Text which) const;
  [[nodiscard]] std::vector<double> features(const Case& one) const;
  [[nodiscard]] std::string instance_yaml(const Digest& digest) const;
  [[nodiscard]] Instance instance(const Case& one) const;

 private:
  struct Stored {
    RunResult result;
    std::size_t file = 0;
    Digest key_in_file = {};
  };

  static std::unordered_map<Digest, Stored> read_runs(Database& database, std::size_t file,
                                                      std::uint64_t format);

  /// A study may have more shards than a process may have open files, so only a few stay open.
  StoreReader& reader(std::size_t file) const;

  std::vector<std::filesystem::path> files_;
  mutable std::map<std::size_t, StoreReader> open_;

  std::vector<Study> studies_;
  std::vector<std::string> names_as_run_;
  std::vector<Study> superseded_;
  std::unordered_map<Digest, Stored> runs_;
  std::map<std::uint64_t, Provenance> provenance_;
};

}  // namespace clrip
