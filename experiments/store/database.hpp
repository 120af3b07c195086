#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/support/digest.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace clrip {

/// A prepared SQL statement. Values only ever reach SQLite as bound parameters.
class Statement {
 public:
  Statement(sqlite3* connection, const char* sql);

  /// Starts the statement afresh with these parameters.
  template <class... Values>
  Statement& with(const Values&... values) {
    reset();
    (bind(values), ...);
    return *this;
  }

  /// Moves to the next row, or finishes the statement and returns false.
  bool step();

  /// Reads the current row's columns, in order.
  template <class... Values>
  void into(Values&... values) {
    column_ = 0;
    ((read(values), ++column_), ...);
  }

 private:
  void reset();
  void bind(std::string_view text);
  void bind(double number);
  void bind(std::uint64_t whole);
  void bind(std::optional<double> number);
  void bind(const Digest& digest) { bind(digest.hex()); }
  void read(std::string& text);
  void read(double& number);
  void read(std::uint64_t& whole);
  void read(bool& flag);
  void read(std::optional<double>& number);
  void read(Digest& digest);

  sqlite3* connection_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  int column_ = 0;
};

/// A SQLite connection. Every failure is an InputError that names the file and the cause.
class Database {
 public:
  Database(const std::filesystem::path& file, bool may_create);

  void execute(const char* sql);
  Statement prepare(const char* sql) { return {connection_.get(), sql}; }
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
