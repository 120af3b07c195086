#include "experiments/store/store_writer.hpp"

#include <fmt/core.h>
#include <sys/file.h>

#include <cerrno>
#include <chrono>
#include <system_error>

#include "engine/support/location.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/schema.hpp"

namespace clrip {
namespace {

std::string all_columns(std::uint64_t format) {
  return fmt::format("{}, {}", record_columns, field_columns(format));
}

}  // namespace

StoreWriter::Lock StoreWriter::lock(const std::filesystem::path& file) {
  const Location folder(file.parent_path().string());
  std::error_code error;
  std::filesystem::create_directories(file.parent_path(), error);
  if (error) folder.fail("cannot create the folder: " + error.message());
  // A file of its own: closing a second descriptor of the store would drop SQLite's locks.
  const auto name = file.parent_path() / ('.' + file.filename().string() + ".lock");
  Lock held(std::fopen(name.c_str(), "ae"), [](std::FILE* open) { return std::fclose(open); });
  if (!held) folder.fail("cannot write in the folder: " + std::generic_category().message(errno));
  if (flock(fileno(held.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    folder.fail("another clrip is writing here; wait for it, or choose another --out");
  }
  return held;
}

StoreWriter::StoreWriter(const std::filesystem::path& file)
    : lock_(lock(file)), database_(file, true), file_(file) {
  // The default rollback journal keeps the store one file, which read-only media and network file
  // systems can serve; a write-ahead log needs shared memory beside it.
  database_.execute("PRAGMA synchronous = FULL; PRAGMA cache_size = -32000");
  const std::uint64_t format = check_store(database_, file);
  check_pages(database_);
  upgrade_store(database_, format);
}

void StoreWriter::add_study(const Study& study,
                            const std::function<std::string(std::size_t)>& yaml_of_case) {
  const std::string json = encode_study(study);
  database_.transaction("BEGIN IMMEDIATE", [&] {
    Statement has_instance = database_.prepare("SELECT 1 FROM instances WHERE digest = ?");
    Statement add_instance = database_.prepare("INSERT INTO instances VALUES (?, ?)");
    for (std::size_t i = 0; i < study.cases.size(); ++i) {
      const Digest& digest = study.cases[i].instance;
      if (!has_instance.with(digest).step()) add_instance.with(digest, yaml_of_case(i)).step();
    }
    // The time orders versions across stores; the maximum does within one, whatever the clock.
    const auto now =
        std::chrono::system_clock::now().time_since_epoch() / std::chrono::microseconds(1);
    database_
        .prepare(
            "INSERT INTO studies "
            "SELECT ?, ?, max(?, 1 + coalesce(max(sequence), 0)), ? FROM studies "
            "WHERE true ON CONFLICT DO UPDATE SET sequence = excluded.sequence")
        .with(Digest::of(json), study.name, static_cast<std::uint64_t>(now), json)
        .step();
  });
}

std::uint64_t StoreWriter::add_provenance(const Provenance& provenance) {
  const auto& [version, commit, compiler, cpu, threads] = provenance;
  // An id from the content means the same in every store, so merging renumbers nothing.
  const std::uint64_t id = Digest::of(version + '\n' + commit + '\n' + compiler + '\n' + cpu +
                                      '\n' + std::to_string(threads))
                               .low >>
                           16U;
  database_.prepare("INSERT OR IGNORE INTO provenance VALUES (?, ?, ?, ?, ?, ?)")
      .with(id, version, commit, compiler, cpu, threads)
      .step();
  return id;
}

void StoreWriter::add_runs(std::span<const RunRecord> records) {
  database_.transaction("BEGIN IMMEDIATE", [&] {
    Statement forget_failure =
        database_.prepare("DELETE FROM runs WHERE key = ? AND status != 'ok'");
    const std::string columns = all_columns(current_format());
    const std::vector<std::string> marks(split(columns, ',').size(), "?");
    Statement insert = database_.prepare(
        fmt::format("INSERT OR IGNORE INTO runs ({}) VALUES ({})", columns, join(marks, ", ")));
    for (const RunRecord& record : records) {
      forget_failure.with(record.key).step();
      const RunResult& run = record.result;
      insert.with(record.key, record.instance, record.algorithm, record.revision, record.parameters,
                  record.seed, run.provenance, record.solution, record.trace, record.output);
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

std::optional<double> StoreWriter::cost_of(const Digest& key) {
  Statement row = database_.prepare("SELECT cost FROM runs WHERE key = ?");
  if (!row.with(key).step()) return std::nullopt;
  std::optional<double> cost;
  row.into(cost);
  return cost.value_or(unlimited);
}

std::vector<Digest> StoreWriter::merge(const std::vector<std::filesystem::path>& files) {
  std::vector<Digest> conflicts;
  for (const std::filesystem::path& file : files) {
    if (std::filesystem::equivalent(file, file_)) continue;
    Database source(file, false);
    const std::uint64_t format = check_store(source, file);
    if (format == 0) continue;
    check_pages(source);
    database_.prepare("ATTACH ? AS source").with(std::filesystem::absolute(file).string()).step();
    database_.transaction("BEGIN", [&] {
      Statement differing = database_.prepare(
          "SELECT key FROM source.runs new JOIN main.runs old USING (key) "
          "WHERE new.status = 'ok' AND old.status = 'ok' AND new.solution != old.solution");
      while (differing.step()) differing.into(conflicts.emplace_back());
      database_.execute(R"sql(
        INSERT OR IGNORE INTO main.instances SELECT * FROM source.instances;
        INSERT OR IGNORE INTO main.provenance SELECT * FROM source.provenance;
        INSERT INTO main.studies SELECT * FROM source.studies WHERE true
          ON CONFLICT DO UPDATE SET sequence = max(sequence, excluded.sequence);
        DELETE FROM main.runs AS old WHERE status != 'ok' AND EXISTS (
          SELECT 1 FROM source.runs new
          WHERE new.key = old.key AND (new.status = 'ok' OR new.finished_at > old.finished_at));
      )sql");
      database_.execute(
          fmt::format("INSERT OR IGNORE INTO main.runs ({}) SELECT {} FROM source.runs",
                      all_columns(current_format()), all_columns(format)));
    });
    database_.execute("DETACH source");
  }
  return conflicts;
}

}  // namespace clrip
