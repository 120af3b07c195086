#include "experiments/store/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

#include <system_error>

#include "engine/support/location.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr int busy_wait_milliseconds = 120'000;

std::string damaged(std::string_view cause) {
  return fmt::format("the store is damaged ({}), and was left untouched", cause);
}

std::string explain(sqlite3* connection) {
  const char* message = sqlite3_errmsg(connection);
  switch (sqlite3_errcode(connection)) {
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
    case SQLITE_ERROR:
      return damaged(message);
    case SQLITE_FULL:
      return "the disk is full; the runs stored so far are intact";
    case SQLITE_READONLY:
      return "cannot write: the store or its folder is read-only";
    default:
      const int cause = sqlite3_system_errno(connection);
      const std::string reason = cause == 0 ? message : std::generic_category().message(cause);
      if (sqlite3_extended_errcode(connection) != SQLITE_IOERR_WRITE)
        return cause == 0 ? reason : fmt::format("{} ({})", message, reason);
      return fmt::format("cannot write ({}); the runs stored so far are intact", reason);
  }
}

void check(int status, sqlite3* connection) {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
  const std::string cause = explain(connection);
  Location(sqlite3_db_filename(connection, "main")).fail(cause);
}

}  // namespace

Statement::Statement(sqlite3* connection, const char* sql)
    : connection_(connection), statement_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* prepared = nullptr;
  check(sqlite3_prepare_v2(connection, sql, -1, &prepared, nullptr), connection);
  statement_.reset(prepared);
}

bool Statement::step() {
  const int status = sqlite3_step(statement_.get());
  check(status, connection_);
  return status == SQLITE_ROW;
}

void Statement::reset() {
  sqlite3_reset(statement_.get());
  column_ = 0;
}

void Statement::bind(std::string_view text) {
  check(sqlite3_bind_text64(statement_.get(), ++column_, text.empty() ? "" : text.data(),
                            text.size(), SQLITE_TRANSIENT, SQLITE_UTF8),
        connection_);
}

void Statement::bind(double number) {
  check(sqlite3_bind_double(statement_.get(), ++column_, number), connection_);
}

void Statement::bind(std::uint64_t whole) {
  check(sqlite3_bind_int64(statement_.get(), ++column_, static_cast<sqlite3_int64>(whole)),
        connection_);
}

void Statement::bind(std::optional<double> number) {
  if (number) return bind(*number);
  check(sqlite3_bind_null(statement_.get(), ++column_), connection_);
}

void Statement::read(Status& status) {
  std::string text;
  read(text);
  const std::optional<Status> known = statuses.find(text);
  if (!known)
    Location(sqlite3_db_filename(connection_, "main"))
        .fail(damaged("a run has the unknown status " + in_quotes(text)));
  status = *known;
}

void Statement::read(std::string& text) {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column_));
  const auto size = static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column_));
  text.assign(size == 0 ? "" : bytes, size);
}

void Statement::read(double& number) {
  number = sqlite3_column_double(statement_.get(), column_);
}

void Statement::read(std::uint64_t& whole) {
  whole = static_cast<std::uint64_t>(sqlite3_column_int64(statement_.get(), column_));
}

void Statement::read(bool& flag) {
  flag = sqlite3_column_int(statement_.get(), column_) != 0;
}

void Statement::read(std::optional<double>& number) {
  number.reset();
  if (sqlite3_column_type(statement_.get(), column_) != SQLITE_NULL) read(number.emplace());
}

void Statement::read(Digest& digest) {
  std::string hex;
  read(hex);
  digest = Digest::from_hex(hex);
}

Database::Database(const std::filesystem::path& file, bool may_create)
    : connection_(nullptr, sqlite3_close_v2) {
  // Readers ask for write access too, to roll back what a killed writer left. SQLite falls back
  // to reading where the file is write-protected.
  const int flags =
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (may_create ? SQLITE_OPEN_CREATE : 0);
  sqlite3* opened = nullptr;
  const int status =
      sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &opened, flags, nullptr);
  connection_.reset(opened);
  if (status != SQLITE_OK) Location(file.string()).fail(explain(opened));
  sqlite3_busy_timeout(opened, busy_wait_milliseconds);
}

void Database::execute(const std::string& sql) {
  check(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr), connection_.get());
}

std::uint64_t Database::whole_number(const char* query) {
  Statement statement = prepare(query);
  std::uint64_t value = 0;
  if (statement.step()) statement.into(value);
  return value;
}

void Database::fail_as_damaged(std::string_view cause) const {
  Location(sqlite3_db_filename(connection_.get(), "main")).fail(damaged(cause));
}

void Database::roll_back() {
  sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace clrip
