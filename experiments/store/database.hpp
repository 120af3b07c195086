#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "clrip/error.hpp"
#include "engine/support/digest.hpp"
#include "experiments/run_fields.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace clrip {

/// Says where to send a sentence whenever the store has to wait for someone, or to work round them.
void send_store_notices_to(std::function<void(const std::string&)> receiver);
void give_store_notice(const std::string& sentence);

/// Another program has kept the database locked for longer than we would wait.
class StoreBusy : public InputError {
 public:
  using InputError::InputError;
};

/// A prepared SQL statement. Values only ever reach SQLite as bound parameters.
class Statement {
 public:
  Statement(sqlite3* connection, const char* sql);

  /// Starts the statement afresh with these parameters.
  template <class... Values>
  Statement& with(const Values&... values) {
    reset();
    return and_with(values...);
  }

  /// Gives the next parameters.
  template <class... Values>
  Statement& and_with(const Values&... values) {
    (bind(values), ...);
    return *this;
  }

  /// Moves to the next row, or finishes the statement and returns false.
  bool step();

  /// Reads the current row's columns, in order.
  template <class... Values>
  void into(Values&... values) {
    column_ = 0;
    and_into(values...);
  }

  /// Reads the next columns.
  template <class... Values>
  void and_into(Values&... values) {
    ((read(values), ++column_), ...);
  }

 private:
  void reset();
  void bind(std::string_view text);
  void bind(double number);
  void bind(std::uint64_t whole);
  void bind(bool flag) { bind(std::uint64_t{flag ? 1U : 0U}); }
  void bind(const char* text) { bind(std::string_view(text)); }
  void bind(std::optional<double> number);
  void bind(const std::string& text) { bind(std::string_view(text)); }
  void bind(const std::optional<std::string>& text);
  void bind(const Digest& digest) { bind(digest.hex()); }
  void bind(Status status) { bind(statuses.of(status)); }
  void read(Status& status);
  void read(std::string& text);
  void read(double& number);
  void read(std::uint64_t& whole);
  void read(bool& flag);
  void read(std::optional<double>& number);
  void read(std::optional<std::string>& text);
  void read(Digest& digest);

  sqlite3* connection_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  int column_ = 0;
};

/// A SQLite connection. Every failure is an InputError that names the file and the cause.
class Database {
 public:
  /// To write is also to create the file, and to undo a write that was left unfinished. To read
  /// changes no file, but gives sound answers only through a StoreReader.
  enum class Access { read, write };

  explicit Database(const std::filesystem::path& file, Access access = Access::write);

  [[nodiscard]] std::filesystem::path file() const;
  [[nodiscard]] std::filesystem::path journal() const;
  /// A part of the file, with zeros past its end. To open and close the file for this would drop
  /// all of this process's locks on it.
  std::string bytes(std::size_t start, std::size_t count);

  /// Makes another database known under this name, to be read only.
  void attach(const Database& other, const std::string& name);
  /// Returns once no other program is seen to hold the file for a commit.
  void wait_for_writer();

  /// Normally it waits for another program's lock as long as that takes, and says so after a
  /// second. An impatient one throws StoreBusy then.
  void set_patient(bool is_patient);

  void execute(const std::string& sql);
  Statement prepare(const std::string& sql) { return {connection_.get(), sql.c_str()}; }
  /// The first column of the query's first row, or 0 where there is no row.
  std::uint64_t whole_number(const char* query);
  [[noreturn]] void fail_as_damaged(std::string_view cause) const;

  /// Commits what `work` does, or nothing if it throws.
  template <class Work>
  void transaction(const char* begin, Work&& work) {
    execute(begin);
    try {
      work();
      execute("COMMIT");
    } catch (...) {
      roll_back();
      throw;
    }
  }

 private:
  void roll_back();

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace clrip
