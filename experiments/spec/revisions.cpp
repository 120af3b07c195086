#include "experiments/spec/revisions.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "engine/support/text.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

/// A run of a format up to 4 has no record of what it loaded, so only the times can tell.
bool is_written_after(const LoadedFile& file, double seconds_since_1970) {
  struct stat state {};
  return stat(file.path.c_str(), &state) == 0 &&
         static_cast<double>(state.st_mtim.tv_sec) > seconds_since_1970;
}

}  // namespace

const SetupLoads* Revisions::find(const Setup& setup, const std::string& revision) {
  if (!loads_) loads_ = stored_loads(files_);
  const auto found = loads_->find({setup.algorithm, revision, setup.parameter_text()});
  return found == loads_->end() ? nullptr : &found->second;
}

/// The names and new digests of the files that have changed; empty if none has.
std::string Revisions::changes_since(const SetupLoads& loads, const Solver& solver) {
  std::set<std::string> changes;
  for (const std::string& text : loads.recorded) {
    for (LoadedFile& file : decode_late_files(text, solver.folder)) {
      const fs::path name = fs::path(file.path).filename();
      const bool is_package = file.kind == LoadedFile::Kind::package;
      // Another environment has its packages in another place.
      for (const LoadedFile& now : is_package ? solver.files() : std::vector<LoadedFile>()) {
        if (now.kind == file.kind && fs::path(now.path).filename() == name) file.path = now.path;
      }
      const std::string digest = digests_.of(file);
      if (digest != file.digest && !(is_package && digest.empty()))
        changes.insert(name.string() + ' ' + digest);
    }
  }
  for (const LoadedFile& file : solver.named_files()) {
    if (loads.last_unrecorded && is_written_after(file, *loads.last_unrecorded))
      changes.insert(fs::path(file.path).filename().string() + ' ' + digests_.of(file));
  }
  return join(std::vector(changes.begin(), changes.end()), "\n");
}

void Revisions::settle(Setup& setup, const Solver& solver) {
  if (!solver.has_users_code()) return;
  const std::string planned = setup.revision;
  const SetupLoads* former = find(setup, solver.former_revision);
  if (former != nullptr && former->last_unrecorded &&
      std::ranges::none_of(solver.files(), [&](const LoadedFile& file) {
        return is_written_after(file, *former->last_unrecorded);
      }))
    setup.revision = solver.former_revision;
  while (const SetupLoads* loads = find(setup, setup.revision)) {
    const std::string changes = changes_since(*loads, solver);
    if (changes.empty()) return;
    setup.revision = planned + '+' + Digest::of(setup.revision + changes).hex().substr(0, 16);
  }
}

std::vector<Plan> Revisions::settled(std::span<const Plan> plans) {
  std::vector<Plan> copies;
  for (std::size_t p = 0; p < plans.size(); ++p) {
    for (std::size_t s = 0; s < plans[p].solvers.size(); ++s) {
      if (!plans[p].solvers[s].has_users_code()) continue;
      Setup setup = plans[p].study.setups[s];
      settle(setup, plans[p].solvers[s]);
      if (setup.revision == plans[p].study.setups[s].revision) continue;
      if (copies.empty()) copies.assign(plans.begin(), plans.end());
      copies[p].study.setups[s] = std::move(setup);
    }
  }
  return copies;
}

std::vector<LoadedFile> Revisions::late_files(const Setup& setup, const fs::path& folder) {
  std::map<std::string, LoadedFile> by_path;
  const SetupLoads* loads = find(setup, setup.revision);
  for (const std::string& text : loads == nullptr ? std::set<std::string>() : loads->recorded) {
    for (const LoadedFile& file : decode_late_files(text, folder)) by_path[file.path] = file;
  }
  std::vector<LoadedFile> files;
  files.reserve(by_path.size());
  for (auto& entry : by_path) files.push_back(std::move(entry.second));
  return files;
}

}  // namespace clrip
