#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "experiments/run/runner.hpp"
#include "experiments/run/shards.hpp"
#include "experiments/store/results.hpp"

namespace clrip {

/// Says which runs to do next, as their results come in. It goes in stages: a study under
/// `until_decided` from look to look, and a tuning from round to round. Any other study is one
/// stage.
///
/// Each stage rests only on the runs of the stages before it, whatever else is stored. So going
/// through the store again leads to the same stage, on any number of threads and after any
/// interruption.
class Course {
 public:
  /// What is expected after the present stage.
  struct Outlook {
    double further_runs = 0;
    std::string standings = {};
  };

  /// `files` are the stores to read.
  Course(std::vector<std::filesystem::path> files, bool retry_failed);
  Course(const Course&) = delete;
  Course& operator=(const Course&) = delete;
  virtual ~Course() = default;

  /// Whether further stages may follow the first.
  [[nodiscard]] virtual bool is_sequential() const = 0;
  /// The studies as far as they have got.
  [[nodiscard]] virtual std::span<const Plan> plans() = 0;
  /// The runs that the next stage waits for, stored or not, the longest first.
  [[nodiscard]] virtual const std::vector<Job>& jobs() const = 0;
  /// Runs of later stages for cores that would be idle, the likeliest to be needed first. The list
  /// for fewer cores is the start of that for more.
  [[nodiscard]] virtual std::vector<Job> ahead(std::size_t cores) const = 0;
  [[nodiscard]] virtual Outlook outlook() const = 0;
  /// Goes on through the stages whose runs are all stored. Returns whether there were any.
  virtual bool advance() = 0;

  /// The jobs of each of so many shards, which have so many cores each.
  [[nodiscard]] std::vector<std::vector<Job>> parts(std::size_t shards, std::size_t cores) const;
  /// Those of some jobs that are to do, in the same order.
  [[nodiscard]] std::vector<Job> missing(std::vector<Job> jobs) const;
  [[nodiscard]] std::size_t stored_count() const { return stored_.size(); }
  /// Takes in runs that have been stored in this file.
  void note(std::span<const RunRecord> records, const std::filesystem::path& file);

 protected:
  [[nodiscard]] bool is_to_do(const Digest& key) const;
  const Results& results();

 private:
  /// Whether a stored run must be done again for its series.
  [[nodiscard]] bool lacks_series(const Job& job) const;

  std::vector<std::filesystem::path> files_;
  bool retry_failed_;
  std::map<Digest, bool> stored_;  ///< Whether each run needs no retry.
  std::set<Digest> noted_;
  mutable std::optional<std::set<Digest>> watched_;  ///< Read when it is first needed.
  std::optional<Results> results_;
};

/// Does a course's runs until it ends or is interrupted, and keeps the store's record of its
/// studies fresh. A shard does only its own part, and so may stop at the end of a stage. `on_start`
/// is called once the first record is stored. Throws as `Runner::run` does.
Progress follow(Course& course, StoreWriter& store, const RunOptions& options,
                const std::optional<Shard>& shard, const std::function<void()>& on_start = {});

}  // namespace clrip
