#pragma once

#include <functional>
#include <optional>

#include "engine/support/temporary_folder.hpp"
#include "experiments/store/database.hpp"

namespace clrip {

/// Reads a store file as a commit left it, and never changes the file or its journal.
///
/// It does not count on locks, since on many clusters one node does not see another's. A living
/// writer's journal then looks like a killed one's, and a file may change in the middle of a query.
/// So it checks that the file stood still while it was read. Where the file does not, or a write to
/// it is unfinished, it reads a private copy in which that write is undone.
class StoreReader {
 public:
  explicit StoreReader(const std::filesystem::path& file);

  /// Calls `work` in a transaction, and again if the file changed meanwhile. So each call of `work`
  /// must start afresh, and only what the last one found or threw counts.
  void read(const std::function<void(Database&)>& work);

  /// For a `work` that is about to do something that lasts. If the file has changed, this leaves it
  /// by an exception, and `read` calls it again.
  void confirm();

 private:
  /// What any write to the file changes.
  struct State {
    std::string stamp;
    std::string header;  ///< With SQLite's count of commits.
    /// The start of the journal, which is another for each write; empty if no write is unfinished.
    std::string journal_header;

    bool operator==(const State&) const = default;
  };

  State state();
  void reopen();
  bool read_in_place(const std::function<void(Database&)>& work);
  void try_to_copy();

  std::filesystem::path file_;
  std::optional<TemporaryFolder> copy_;  ///< Once there is a copy, `database_` is that.
  Database database_;
  State seen_;  ///< From before `database_` read anything.
};

}  // namespace clrip
