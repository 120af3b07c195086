#include "experiments/store/store_writer.hpp"

#include <fmt/format.h>

#include <chrono>

#include "engine/support/ensure.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"
#include "experiments/store/store_reader.hpp"

namespace clrip {
namespace {

std::string all_columns(std::uint64_t format) {
  return fmt::format("{}, {}, {}", record_columns, later_text_columns(format),
                     field_columns(format));
}

Database open_for_writing(const std::filesystem::path& file) {
  Database database(file);
  // The default rollback journal keeps the store one file, which read-only media and network file
  // systems can serve; a write-ahead log needs shared memory beside it.
  database.execute("PRAGMA synchronous = FULL; PRAGMA cache_size = -32000");
  const std::uint64_t format = check_store(database, file);
  check_pages(database);
  upgrade_store(database, format);
  return database;
}

/// Keeps a database from waiting long for a lock, until the end of the scope.
class Impatience {
 public:
  explicit Impatience(Database& database) : database_(database) { database_.set_patient(false); }
  Impatience(const Impatience&) = delete;
  Impatience& operator=(const Impatience&) = delete;
  ~Impatience() { database_.set_patient(true); }

 private:
  Database& database_;
};

/// Copies from the database attached as `source`, and adds the keys that have two solutions.
void copy_from_source(Database& database, std::uint64_t format, std::vector<Digest>& conflicts) {
  Statement differing = database.prepare(
      "SELECT key FROM source.runs new JOIN main.runs old USING (key) "
      "WHERE new.status = 'ok' AND old.status = 'ok' AND new.solution != old.solution");
  while (differing.step()) differing.into(conflicts.emplace_back());
  database.execute(R"sql(
    INSERT OR IGNORE INTO main.instances SELECT * FROM source.instances;
    INSERT OR IGNORE INTO main.provenance SELECT * FROM source.provenance;
    INSERT INTO main.studies SELECT * FROM source.studies WHERE 1
      ON CONFLICT (digest) DO UPDATE SET sequence = max(sequence, excluded.sequence);
    DELETE FROM main.runs WHERE key IN (
      SELECT key FROM source.runs new JOIN main.runs old USING (key)
      WHERE old.status != 'ok' AND (new.status = 'ok' OR new.finished_at > old.finished_at));
  )sql");
  if (format >= series_format) {
    database.execute(R"sql(
      UPDATE main.runs AS old SET series = (SELECT series FROM source.runs WHERE key = old.key)
      WHERE series IS NULL AND key IN (SELECT key FROM source.runs WHERE series IS NOT NULL))sql");
  }
  database.execute(fmt::format("INSERT OR IGNORE INTO main.runs ({}) SELECT {} FROM source.runs",
                               all_columns(current_format()), all_columns(format)));
}

}  // namespace

std::filesystem::path holding_file_of(const std::filesystem::path& store) {
  return store.parent_path() / ("shard-held-for-" + store.filename().string());
}

StoreWriter::StoreWriter(const std::filesystem::path& file)
    : lock_(file), file_(file), database_(open_for_writing(file)) {
  if (!std::filesystem::exists(holding_file_of(file_))) return;
  holding_ = open_for_writing(holding_file_of(file_));
  take_back_held_runs();
}

void StoreWriter::write(const std::function<void(Database&)>& work) {
  if (!holding_) {
    try {
      const Impatience impatience(database_);
      database_.transaction("BEGIN IMMEDIATE", [&] { work(database_); });
      return;
    } catch (const StoreBusy&) {
      holding_ = open_for_writing(holding_file_of(file_));
      give_store_notice(fmt::format(
          "Another program has a query open on {}. Until it ends, runs go to {}, where clrip finds "
          "them too.",
          printable(file_.string()), printable(holding_file_of(file_).filename().string())));
    }
  }
  holding_->transaction("BEGIN IMMEDIATE", [&] { work(*holding_); });
}

void StoreWriter::take_back_held_runs() try {
  if (!holding_) return;
  const Impatience impatience(database_);
  merge({holding_file_of(file_)});
  holding_.reset();
  std::filesystem::remove(holding_file_of(file_));
} catch (const StoreBusy&) {
  return;  // The next writer tries again.
}

Digest StoreWriter::add_study(const Study& study,
                              const std::function<std::string(std::size_t)>& yaml_of_case,
                              const std::optional<Digest>& draft) {
  const std::string json = encode_study(study);
  write([&](Database& database) {
    if (draft) database.prepare("DELETE FROM studies WHERE digest = ?").with(*draft).step();
    Statement has_instance = database.prepare("SELECT 1 FROM instances WHERE digest = ?");
    Statement add_instance = database.prepare("INSERT INTO instances VALUES (?, ?)");
    for (std::size_t i = 0; i < study.cases.size(); ++i) {
      const Digest& digest = study.cases[i].instance;
      if (!has_instance.with(digest).step()) add_instance.with(digest, yaml_of_case(i)).step();
    }
    // The time orders versions across stores; the maximum does within one, whatever the clock.
    const auto now =
        std::chrono::system_clock::now().time_since_epoch() / std::chrono::microseconds(1);
    database
        .prepare(
            "INSERT INTO studies "
            "SELECT ?, ?, max(?, 1 + coalesce(max(sequence), 0)), ? FROM studies "
            "WHERE 1 ON CONFLICT (digest) DO UPDATE SET sequence = excluded.sequence")
        .with(Digest::of(json), study.name, static_cast<std::uint64_t>(now), json)
        .step();
  });
  return Digest::of(json);
}

std::uint64_t StoreWriter::add_provenance(const Provenance& provenance) {
  const auto& [version, commit, compiler, cpu, threads] = provenance;
  // An id from the content means the same in every store, so merging renumbers nothing.
  const std::uint64_t id = Digest::of(version + '\n' + commit + '\n' + compiler + '\n' + cpu +
                                      '\n' + std::to_string(threads))
                               .low >>
                           16U;
  write([&](Database& database) {
    database.prepare("INSERT OR IGNORE INTO provenance VALUES (?, ?, ?, ?, ?, ?)")
        .with(id, provenance.version, provenance.commit, provenance.compiler, provenance.cpu,
              provenance.threads)
        .step();
  });
  return id;
}

void StoreWriter::add_runs(std::span<const RunRecord> records) {
  for (const RunRecord& record : records) {
    const RunResult& result = record.result;
    if (record.solution.empty()) continue;
    ensure(!std::isnan(result.cost) && result.lower_bound.value_or(result.cost) <= result.cost,
           "a stored cost is not below its bound");
    ensure(result.cpu_seconds >= 0 && result.wall_seconds >= 0, "a stored time is not negative");
  }
  write([&](Database& database) {
    Statement forget_failure =
        database.prepare("DELETE FROM runs WHERE key = ? AND status != 'ok'");
    const std::string columns = all_columns(current_format());
    const std::vector<std::string> marks(split(columns, ',').size(), "?");
    Statement insert = database.prepare(
        fmt::format("INSERT OR IGNORE INTO runs ({}) VALUES ({})", columns, join(marks, ", ")));
    // A run that was done again for its series keeps the result that it had.
    Statement add_series =
        database.prepare("UPDATE runs SET series = ? WHERE key = ? AND series IS NULL");
    for (const RunRecord& record : records) {
      if (record.series) add_series.with(record.series, record.key).step();
      forget_failure.with(record.key).step();
      const RunResult& run = record.result;
      insert.with(record.key, record.instance, record.algorithm, record.revision, record.parameters,
                  record.seed, run.provenance, record.solution, record.trace, record.output,
                  record.loaded, record.series);
      for (const RunField& field : run_fields()) {
        if (field.is_known_in(run)) {
          std::visit([&](auto member) { insert.and_with(run.*member); }, field.member);
        } else {
          insert.and_with(std::optional<double>());
        }
      }
      insert.step();
    }
  });
}

void StoreWriter::forget(std::span<const Digest> keys) {
  for (Database* database : {&database_, holding_ ? &*holding_ : nullptr}) {
    if (database == nullptr) continue;
    database->transaction("BEGIN IMMEDIATE", [&] {
      Statement remove = database->prepare("DELETE FROM runs WHERE key = ?");
      for (const Digest& key : keys) remove.with(key).step();
    });
  }
}

std::vector<Digest> StoreWriter::merge(const std::vector<std::filesystem::path>& files) {
  std::vector<Digest> conflicts;
  for (const std::filesystem::path& file : files) {
    // The holding file may have been merged back since the files were listed.
    if (!std::filesystem::exists(file) || std::filesystem::equivalent(file, file_)) continue;
    StoreReader reader(file);
    std::vector<Digest> own;
    reader.read([&](Database& source) {
      own.clear();
      const std::uint64_t format = check_store(source, file);
      if (format == 0) return;
      check_pages(source);
      database_.attach(source, "source");
      try {
        database_.transaction("BEGIN", [&] {
          copy_from_source(database_, format, own);
          reader.confirm();
        });
      } catch (...) {
        database_.execute("DETACH source");
        throw;
      }
      database_.execute("DETACH source");
    });
    conflicts.insert(conflicts.end(), own.begin(), own.end());
  }
  return conflicts;
}

}  // namespace clrip
