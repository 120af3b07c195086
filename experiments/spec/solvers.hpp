#pragma once

#include <memory>

#include "experiments/external/catalogue.hpp"
#include "experiments/external/external_solver.hpp"
#include "experiments/spec/spec_file.hpp"

namespace clrip {

/// What carries out one setup.
struct Solver {
  std::shared_ptr<const Algorithm> algorithm;
  std::shared_ptr<const ExternalSolver> external;
  Settings settings;
  Location where;
  PluginFiles plugins = {};  ///< Those whose code it calls.
  /// The file of its start, if it has one. `settings` has that file's whole path.
  std::shared_ptr<const SolverFiles> start = nullptr;
  Assignments parameters = {};        ///< An external solver's own.
  std::filesystem::path folder = {};  ///< The spec's, as an absolute path.
  std::string former_revision = {};   ///< What stores of the formats up to 4 call it.

  /// Does one run, in this process or in another, and notes its late files in the record. Empty for
  /// a run in another process that failed; the record then says why. Throws Shortage and
  /// SolverChanged, and what a search in this process throws.
  std::optional<Outcome> run(const Instance& instance, const Occasion& occasion,
                             RunRecord& record) const;

  [[nodiscard]] bool has_users_code() const { return external || !plugins.empty(); }
  /// What it had loaded when it was planned.
  [[nodiscard]] std::vector<LoadedFile> files() const;
  /// The files that its parameters name now.
  [[nodiscard]] std::vector<LoadedFile> named_files() const;

  /// Whether it is an algorithm of the catalogue that must run in a process of its own.
  [[nodiscard]] bool needs_worker() const;
  /// As SolverFiles::check, for all the files that it consists of.
  [[nodiscard]] std::string check_files() const;

  /// Why its parameters do not go together, if so.
  [[nodiscard]] std::optional<std::string> conflict() const {
    return conflict_in(*algorithm, settings);
  }
};

/// One entry of a spec's `algorithms`, from the catalogue or external, which makes a setup from
/// each choice of its parameters.
class AlgorithmEntry {
 public:
  /// The spec must outlive it.
  AlgorithmEntry(Node entry, const Spec& spec);

  /// The entry without the lists that are not axes.
  [[nodiscard]] const Node& parameters() const { return entry_; }

  /// Null unless it is an external solver.
  [[nodiscard]] const ExternalSolver* external() const { return external_.get(); }
  /// As command_of writes it.
  [[nodiscard]] const std::string& command() const { return command_; }

  /// The assignments include `name`. Throws a located InputError for a value that is wrong in
  /// itself. Whether the values go together is for Solver::conflict, so that `exclude` can come
  /// first.
  std::pair<Setup, Solver> configure(Assignments assignments);

  /// Of the algorithm that it has configured last.
  [[nodiscard]] EntryFacts facts() const;

 private:
  void take_start(const Node& name, Setup& setup, Solver& solver) const;

  Node entry_;
  std::string command_;
  const Catalogue* catalogue_;
  std::filesystem::path folder_;
  std::shared_ptr<const Algorithm> latest_;
  std::shared_ptr<const ExternalSolver> external_;
};

}  // namespace clrip
