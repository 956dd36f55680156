// SQLite behind one call. Values are always bound, never pasted into SQL.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>

#include "harness/store/datum.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace splitbench {

/// Damage throws InputError; a full disk, a read-only folder and the like throw OutputError.
class Database {
 public:
  using Row = std::vector<Datum>;

  /// The file must exist.
  explicit Database(std::filesystem::path file);

  void for_each(const std::string& sql, const Row& arguments, const std::function<void(const Row&)>& visit);
  /// Runs a statement and returns its last row, which is empty if there is none.
  Row query(const std::string& sql, const Row& arguments = {});
  /// Runs several statements.
  void execute(const std::string& script);
  /// All of `work` or none of it. Within another transaction, it is part of that one.
  void transaction(const std::function<void()>& work);

  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  void check(int code) const;
  sqlite3_stmt* prepared(const std::string& sql);

  std::filesystem::path file_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> statements_;
};

}  // namespace splitbench
