#include "experiments/store/results.hpp"

#include <algorithm>

#include "engine/files/instance_file.hpp"
#include "engine/files/yaml.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"

namespace clrip {

namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_open_files = 32;

struct Version {
  std::uint64_t sequence = 0;
  std::string json;
};
using Versions = std::map<Digest, Version>;

void read_versions(Database& database, Versions& versions) {
  Statement rows = database.prepare("SELECT digest, sequence, json FROM studies");
  while (rows.step()) {
    Digest digest;
    Version version;
    rows.into(digest, version.sequence, version.json);
    if (Digest::of(version.json) != digest)
      database.fail_as_damaged("a study does not match its checksum");
    if (version.sequence >= versions[digest].sequence) versions[digest] = std::move(version);
  }
}

}  // namespace

std::vector<fs::path> store_files_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    if (name == store_file_name || (name.starts_with("shard-") && name.ends_with(".sqlite")))
      files.push_back(entry.path());
  }
  std::ranges::sort(files, {},
                    [](const fs::path& file) { return std::pair(file.native().size(), file); });
  return files;
}

std::map<Digest, bool> stored_outcomes(const std::vector<fs::path>& files) {
  std::map<Digest, bool> outcomes;
  for (const fs::path& file : files) {
    Database database(file, false);
    if (check_store(database, file) == 0) continue;
    Statement rows = database.prepare("SELECT key, status = 'ok' FROM runs");
    while (rows.step()) {
      Digest key;
      bool is_ok = false;
      rows.into(key, is_ok);
      outcomes[key] |= is_ok;
    }
  }
  return outcomes;
}

Results Results::of_folder(const fs::path& folder) {
  const std::vector<fs::path> files = store_files_in(folder);
  if (files.empty()) {
    Location(folder.string()).fail("no results here; name a folder that 'clrip run --out' wrote");
  }
  for (const fs::path& file : files) {
    Database database(file, false);
    if (check_store(database, file) != 0) check_pages(database);
  }
  return Results(files);
}

Results::Results(const std::vector<fs::path>& files) : files_(files) {
  Versions versions;
  for (std::size_t file = 0; file < files.size(); ++file) {
    database(file).transaction("BEGIN", [&] {
      const std::uint64_t format = check_store(database(file), files[file]);
      if (format == 0) return;
      read_versions(database(file), versions);
      read_runs(file, format);
    });
  }
  std::multimap<std::uint64_t, const std::string*, std::greater<>> latest_first;
  for (const auto& entry : versions)
    latest_first.emplace(entry.second.sequence, &entry.second.json);
  for (const auto& entry : latest_first) {
    Study study = decode_study(*entry.second);
    const bool is_replaced = std::ranges::count(studies_, study.name, &Study::name) > 0;
    (is_replaced ? superseded_ : studies_).push_back(std::move(study));
  }
  for (auto study = studies_.rbegin(); study != studies_.rend(); ++study)
    names_as_run_.push_back(study->name);
  std::ranges::sort(studies_, {}, &Study::name);
}

Results::Results(const Results& first, const Results& second)
    : files_(first.files_), provenance_(first.provenance_) {
  files_.insert(files_.end(), second.files_.begin(), second.files_.end());
  provenance_.insert(second.provenance_.begin(), second.provenance_.end());
}

void Results::add_study(Study study) {
  names_as_run_.push_back(study.name);
  const auto place = std::ranges::upper_bound(studies_, study.name, {}, &Study::name);
  studies_.insert(place, std::move(study));
}

void Results::adopt(const Results& source, const Digest& key, const Digest& new_key) {
  Stored stored = source.runs_.at(key);
  stored.file = static_cast<std::size_t>(std::ranges::find(files_, source.files_[stored.file]) -
                                         files_.begin());
  runs_[new_key] = std::move(stored);
}

Database& Results::database(std::size_t file) const {
  if (open_.size() == most_open_files && !open_.contains(file)) open_.clear();
  return open_.try_emplace(file, files_[file], false).first->second;
}

void Results::read_runs(std::size_t file, std::uint64_t format) {
  Database& source = database(file);
  Statement rows =
      source.prepare("SELECT key, provenance, " + field_columns(format) + " FROM runs");
  while (rows.step()) {
    Digest key;
    RunResult run;
    rows.into(key, run.provenance);
    for (const RunField& field : run_fields())
      std::visit([&](auto member) { rows.and_into(run.*member); }, field.member);
    run.message = as_utf8(run.message);  // It may quote a solver, in any encoding.
    const auto [stored, added] = runs_.try_emplace(key);
    if (added || (run.is_ok() && !stored->second.result.is_ok())) {
      stored->second = {std::move(run), file, key};
    }
  }
  Statement sources = source.prepare("SELECT * FROM provenance");
  while (sources.step()) {
    std::uint64_t id = 0;
    Provenance origin;
    sources.into(id, origin.version, origin.commit, origin.compiler, origin.cpu, origin.threads);
    provenance_[id] = std::move(origin);
  }
}

const Study& Results::study_named(const std::string& name) const {
  std::vector<std::string> names;
  for (const Study& study : studies_) {
    if (study.name == name) return study;
    names.push_back(study.name);
  }
  throw InputError("no study is named " + in_quotes(name) + suggestion(name, names));
}

const RunResult* Results::find(const Digest& key) const {
  const auto found = runs_.find(key);
  return found == runs_.end() ? nullptr : &found->second.result;
}

RunRecord Results::record(const Digest& key) const {
  const Stored& stored = runs_.at(key);
  Statement row = database(stored.file)
                      .prepare(
                          "SELECT instance, algorithm, revision, parameters, seed, solution, "
                          "trace, output FROM runs "
                          "WHERE key = ?");
  if (!row.with(stored.key_in_file).step())
    database(stored.file).fail_as_damaged("a run is not in its index");
  RunRecord record;
  record.key = key;
  record.result = stored.result;
  row.into(record.instance, record.algorithm, record.revision, record.parameters, record.seed,
           record.solution, record.trace, record.output);
  return record;
}

std::string Results::instance_yaml(const Digest& digest) const {
  for (std::size_t file = 0; file < files_.size(); ++file) {
    if (database(file).whole_number("SELECT count(*) FROM sqlite_master") == 0) continue;
    Statement row = database(file).prepare("SELECT yaml FROM instances WHERE digest = ?");
    std::string yaml;
    if (row.with(digest).step()) row.into(yaml);
    if (Digest::of(yaml) == digest) return yaml;
  }
  database(0).fail_as_damaged("an instance is missing or does not match its checksum");
}

Instance Results::instance(const Case& one) const {
  Instance instance = instance_from(parse_yaml(instance_yaml(one.instance), Location(one.name)));
  instance.name = one.name;
  return instance;
}

}  // namespace clrip
