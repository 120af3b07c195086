#include "experiments/store/results.hpp"

#include <algorithm>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/support/text.hpp"
#include "experiments/features.hpp"
#include "experiments/store/schema.hpp"

namespace clrip {

namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_open_files = 32;
constexpr const char* removed_meanwhile =
    "a run was removed while the store was being read; try again";

struct Version {
  std::uint64_t sequence = 0;
  std::string json;
};
using Versions = std::map<Digest, Version>;

Versions read_versions(Database& database) {
  Versions versions;
  Statement rows = database.prepare("SELECT digest, sequence, json FROM studies");
  while (rows.step()) {
    Digest digest;
    Version version;
    rows.into(digest, version.sequence, version.json);
    if (Digest::of(version.json) != digest)
      database.fail_as_damaged("a study does not match its checksum");
    versions[digest] = std::move(version);
  }
  return versions;
}

std::map<std::uint64_t, Provenance> read_provenance(Database& database) {
  std::map<std::uint64_t, Provenance> origins;
  Statement rows = database.prepare("SELECT * FROM provenance");
  while (rows.step()) {
    std::uint64_t id = 0;
    Provenance origin;
    rows.into(id, origin.version, origin.commit, origin.compiler, origin.cpu, origin.threads);
    origins[id] = std::move(origin);
  }
  return origins;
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
    std::vector<std::pair<Digest, bool>> own;
    StoreReader(file).read([&](Database& database) {
      own.clear();
      if (check_store(database, file) == 0) return;
      Statement rows = database.prepare("SELECT key, status = 'ok' FROM runs");
      while (rows.step()) {
        auto& [key, is_ok] = own.emplace_back();
        rows.into(key, is_ok);
      }
    });
    for (const auto& [key, is_ok] : own) outcomes[key] |= is_ok;
  }
  return outcomes;
}

std::set<Digest> runs_with_series(const std::vector<fs::path>& files) {
  std::set<Digest> keys;
  for (const fs::path& file : files) {
    StoreReader(file).read([&](Database& database) {
      if (check_store(database, file) < series_format) return;
      Statement rows = database.prepare("SELECT key FROM runs WHERE series IS NOT NULL");
      for (Digest key; rows.step(); keys.insert(key)) rows.into(key);
    });
  }
  return keys;
}

StoredLoads stored_loads(const std::vector<fs::path>& files) {
  StoredLoads loads;
  for (const fs::path& file : files) {
    StoreReader(file).read([&](Database& database) {
      const std::uint64_t format = check_store(database, file);
      if (format == 0) return;
      // Only the revision of a user's code has an x or a plus.
      Statement rows = database.prepare("SELECT algorithm, revision, parameters, " +
                                        std::string(format >= 5 ? "loaded" : "NULL") +
                                        ", strftime('%s', max(finished_at)) FROM runs WHERE "
                                        "revision GLOB '*[x+]*' GROUP BY 1, 2, 3, 4");
      while (rows.step()) {
        std::array<std::string, 3> setup;
        std::optional<std::string> loaded;
        double finished = 0;
        rows.into(setup[0], setup[1], setup[2], loaded, finished);
        SetupLoads& own = loads[setup];
        if (loaded) own.recorded.insert(*loaded);
        if (!loaded) own.last_unrecorded = std::max(finished, own.last_unrecorded.value_or(0));
      }
    });
  }
  return loads;
}

Results Results::of_folder(const fs::path& folder) {
  const std::vector<fs::path> files = store_files_in(folder);
  if (files.empty()) {
    Location(folder.string()).fail("no results here; name a folder that 'clrip run --out' wrote");
  }
  return Results(files);
}

Results::Results(const std::vector<fs::path>& files) : files_(files) {
  Versions versions;
  for (std::size_t file = 0; file < files.size(); ++file) {
    Versions own_versions;
    std::unordered_map<Digest, Stored> own_runs;
    std::map<std::uint64_t, Provenance> own_provenance;
    reader(file).read([&](Database& database) {
      own_versions.clear();
      own_runs.clear();
      own_provenance.clear();
      const std::uint64_t format = check_store(database, files[file]);
      if (format == 0) return;
      check_pages(database);
      own_versions = read_versions(database);
      own_runs = read_runs(database, file, format);
      own_provenance = read_provenance(database);
    });
    for (auto& [digest, version] : own_versions) {
      if (version.sequence >= versions[digest].sequence) versions[digest] = std::move(version);
    }
    provenance_.merge(own_provenance);
    if (runs_.empty()) runs_.swap(own_runs);
    runs_.merge(own_runs);
    // Those that are left were in an earlier file too.
    for (auto& [key, stored] : own_runs) {
      if (stored.result.is_ok() && !runs_[key].result.is_ok()) runs_[key] = std::move(stored);
    }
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

void Results::add(const RunRecord& record, const fs::path& file) {
  const auto place = static_cast<std::size_t>(std::ranges::find(files_, file) - files_.begin());
  if (const RunResult* stored = find(record.key); stored != nullptr && stored->is_ok()) return;
  runs_[record.key] = {record.result, place, record.key};
}

StoreReader& Results::reader(std::size_t file) const {
  if (open_.size() == most_open_files && !open_.contains(file)) open_.clear();
  return open_.try_emplace(file, files_[file]).first->second;
}

std::unordered_map<Digest, Results::Stored> Results::read_runs(Database& database, std::size_t file,
                                                               std::uint64_t format) {
  std::unordered_map<Digest, Stored> runs;
  Statement rows =
      database.prepare("SELECT key, provenance, " + field_columns(format) + " FROM runs");
  while (rows.step()) {
    Digest key;
    RunResult run;
    rows.into(key, run.provenance);
    for (const RunField& field : run_fields())
      std::visit([&](auto member) { rows.and_into(run.*member); }, field.member);
    run.message = as_utf8(run.message);  // It may quote a solver, in any encoding.
    runs[key] = {std::move(run), file, key};
  }
  return runs;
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
  RunRecord record;
  record.key = key;
  record.result = stored.result;
  reader(stored.file).read([&](Database& database) {
    Statement row = database.prepare(
        "SELECT instance, algorithm, revision, parameters, seed, solution, trace, output, " +
        later_text_columns(check_store(database, files_[stored.file])) +
        " FROM runs WHERE key = ?");
    if (!row.with(stored.key_in_file).step())
      Location(files_[stored.file].string()).fail(removed_meanwhile);
    row.into(record.instance, record.algorithm, record.revision, record.parameters, record.seed,
             record.solution, record.trace, record.output, record.loaded, record.series);
  });
  return record;
}

std::string Results::trace(const Digest& key) const {
  const Stored& stored = runs_.at(key);
  std::string text;
  reader(stored.file).read([&](Database& database) {
    Statement row = database.prepare("SELECT trace FROM runs WHERE key = ?");
    if (!row.with(stored.key_in_file).step())
      Location(files_[stored.file].string()).fail(removed_meanwhile);
    row.into(text);
  });
  return text;
}

std::vector<std::string> Results::texts(std::span<const Digest> keys, Text which) const {
  std::map<std::size_t, std::unordered_multimap<Digest, std::size_t>> positions_by_file;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const Stored& stored = runs_.at(keys[i]);
    positions_by_file[stored.file].emplace(stored.key_in_file, i);
  }
  std::vector<std::string> found(keys.size());
  for (const auto& of_file : positions_by_file) {
    reader(of_file.first).read([&](Database& database) {
      if (which == Text::series && check_store(database, files_[of_file.first]) < series_format)
        return;
      const std::array<std::string, 3> columns = {"solution", "trace", "coalesce(series, '')"};
      Statement rows = database.prepare("SELECT key, " +
                                        columns.at(static_cast<std::size_t>(which)) + " FROM runs");
      std::size_t left = of_file.second.size();
      for (Digest key; rows.step();) {
        rows.into(key);
        for (auto [at, end] = of_file.second.equal_range(key); at != end; ++at) {
          rows.into(key, found[at->second]);
          --left;
        }
      }
      if (left > 0) Location(files_[of_file.first].string()).fail(removed_meanwhile);
    });
  }
  return found;
}

std::vector<double> Results::features(const Case& one) const {
  return one.features.size() == instance_features.size() ? one.features
                                                         : features_of(instance(one));
}

std::string Results::instance_yaml(const Digest& digest) const {
  std::string yaml;
  for (std::size_t file = 0; file < files_.size(); ++file) {
    reader(file).read([&](Database& database) {
      if (database.whole_number("SELECT count(*) FROM sqlite_master") == 0) return;
      Statement row = database.prepare("SELECT yaml FROM instances WHERE digest = ?");
      if (row.with(digest).step()) row.into(yaml);
    });
    if (Digest::of(yaml) == digest) return yaml;
  }
  Database(files_.front(), Database::Access::read)
      .fail_as_damaged("an instance is missing or does not match its checksum");
}

Instance Results::instance(const Case& one) const {
  Instance instance =
      instance_from(parse_own_yaml(instance_yaml(one.instance), Location(one.name)));
  instance.name = one.name;
  return instance;
}

}  // namespace clrip
