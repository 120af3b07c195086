#include "experiments/store/database.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <mutex>
#include <system_error>

#include "clrip/error.hpp"
#include "engine/support/location.hpp"
#include "engine/support/text.hpp"
#include "experiments/store/locks.hpp"

namespace clrip {
namespace {

/// The pauses between tries for a lock, and the tries after which the wait is no longer a short
/// one.
constexpr int milliseconds_between_tries = 5;
constexpr int tries_in_a_short_wait = 200;

std::function<void(const std::string&)>& notice_receiver() {
  static std::function<void(const std::string&)> receiver;
  return receiver;
}

/// SQLite's busy handlers return whether to try again.
int wait_briefly(void* /*connection*/, int tries) {
  sqlite3_sleep(milliseconds_between_tries);
  return tries < tries_in_a_short_wait ? 1 : 0;
}

int wait_and_say_so(void* connection, int tries) {
  if (wait_briefly(connection, tries) == 0 && tries == tries_in_a_short_wait) {
    give_store_notice(
        fmt::format("Waiting for another program to end its query or its writing on {}",
                    printable(sqlite3_db_filename(static_cast<sqlite3*>(connection), "main"))));
  }
  return 1;
}

/// SQLite deletes a journal beside an empty database even on a read-only connection, and that
/// journal may be a writer's first. So readers get a copy of its file layer that deletes nothing.
struct ReadingLayer {
  ReadingLayer(const char* base, const char* name) : layer(*sqlite3_vfs_find(base)) {
    layer.zName = name;
    layer.xDelete = [](sqlite3_vfs*, const char*, int) { return SQLITE_OK; };
    sqlite3_vfs_register(&layer, 0);
  }

  sqlite3_vfs layer;
};

const char* file_layer_for(Database::Access access) {
  if (access == Database::Access::write) return uses_locks() ? "unix" : "unix-none";
  static ReadingLayer locking("unix", "clrip-read");
  static ReadingLayer lockless("unix-none", "clrip-read-none");
  return (uses_locks() ? locking : lockless).layer.zName;
}

std::string damaged(std::string_view cause) {
  return fmt::format("the store is damaged ({}), and was left untouched", cause);
}

std::string explain(sqlite3* connection) {
  const char* message = sqlite3_errmsg(connection);
  switch (sqlite3_errcode(connection)) {
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
      return damaged(message);
    case SQLITE_ERROR:
      // SQLite has this code for a header that it cannot read, too.
      if (std::string_view(message) == "unsupported file format") return damaged(message);
      return fmt::format(
          "SQLite {} refused one of clrip's commands ({}), and the store was left untouched. "
          "Unless its tables were changed by hand, this is a fault of clrip",
          sqlite3_libversion(), message);
    case SQLITE_FULL:
      return "the disk is full; the runs stored so far are intact";
    case SQLITE_READONLY:
      if (sqlite3_extended_errcode(connection) == SQLITE_READONLY_ROLLBACK)
        return "a write to it is unfinished, and cannot be undone while the store is read-only";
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
  const Location where(sqlite3_db_filename(connection, "main"));
  if (status == SQLITE_BUSY) throw StoreBusy(where.describe(cause));
  where.fail(cause);
}

}  // namespace

void send_store_notices_to(std::function<void(const std::string&)> receiver) {
  notice_receiver() = std::move(receiver);
}

void give_store_notice(const std::string& sentence) {
  if (notice_receiver()) notice_receiver()(sentence);
}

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

void Statement::bind(const std::optional<std::string>& text) {
  if (text) return bind(*text);
  bind(std::optional<double>());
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

void Statement::read(std::optional<std::string>& text) {
  text.reset();
  if (sqlite3_column_type(statement_.get(), column_) != SQLITE_NULL) read(text.emplace());
}

void Statement::read(Digest& digest) {
  std::string hex;
  read(hex);
  digest = Digest::from_hex(hex);
}

Database::Database(const std::filesystem::path& file, Access access)
    : connection_(nullptr, sqlite3_close_v2) {
  require_locks(file);
  const int flags =
      access == Access::write ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
  sqlite3* opened = nullptr;
  const int status =
      sqlite3_open_v2(std::filesystem::absolute(file).c_str(), &opened,
                      flags | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI, file_layer_for(access));
  connection_.reset(opened);
  if (status != SQLITE_OK) Location(file.string()).fail(explain(opened));
  set_patient(true);
  constexpr std::size_t journal_mode_byte = 18;
  if (bytes(journal_mode_byte, 1) != "\2") return;
  const std::string sentence =
      Location(file.string())
          .describe(fmt::format("another program has put the store in WAL mode, which {}. To "
                                "change that back, run: sqlite3 {} "
                                "'PRAGMA journal_mode=DELETE'",
                                uses_locks() ? "leaves files beside it" : "needs locks",
                                shell_command({file.string()})));
  if (!uses_locks()) throw InputError(sentence);
  static std::once_flag told;
  std::call_once(told, give_store_notice, sentence);
}

std::filesystem::path Database::file() const {
  return sqlite3_db_filename(connection_.get(), "main");
}

std::filesystem::path Database::journal() const {
  return file().string() + "-journal";
}

std::string Database::bytes(std::size_t start, std::size_t count) {
  sqlite3_file* open = nullptr;
  sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_FILE_POINTER, &open);
  std::string part(count, '\0');
  const int status = open->pMethods->xRead(open, part.data(), static_cast<int>(count),
                                           static_cast<sqlite3_int64>(start));
  if (status != SQLITE_OK && status != SQLITE_IOERR_SHORT_READ)
    Location(file().string()).fail(fmt::format("cannot read ({})", sqlite3_errstr(status)));
  return part;
}

void Database::attach(const Database& other, const std::string& name) {
  std::string uri = "file:";
  for (const char byte : other.file().string())
    uri += fmt::format("%{:02x}", static_cast<unsigned char>(byte));
  uri += fmt::format("?mode=ro&vfs={}", file_layer_for(Access::read));
  prepare("ATTACH ? AS " + name).with(uri).step();
}

void Database::wait_for_writer() {
  // Any query takes the lock. A fault in the file is left for the caller's own query to find.
  sqlite3_exec(connection_.get(), "PRAGMA schema_version", nullptr, nullptr, nullptr);
}

void Database::set_patient(bool is_patient) {
  sqlite3_busy_handler(connection_.get(), is_patient ? wait_and_say_so : wait_briefly,
                       connection_.get());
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
  Location(file().string()).fail(damaged(cause));
}

void Database::roll_back() {
  sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace clrip
