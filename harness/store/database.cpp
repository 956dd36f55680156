#include "harness/store/database.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <cmath>
#include <cstring>

namespace splitbench {
namespace {

int bind_datum(sqlite3_stmt* statement, int position, const Datum& datum) {
  if (const auto* count = std::get_if<std::int64_t>(&datum))
    return sqlite3_bind_int64(statement, position, *count);
  if (const auto* text = std::get_if<std::string>(&datum)) {
    return sqlite3_bind_text64(statement, position, text->data(), text->size(), nullptr, SQLITE_UTF8);
  }
  const auto* number = std::get_if<double>(&datum);
  if (number == nullptr) return sqlite3_bind_null(statement, position);
  // SQLite would turn NaN into NULL, which means "not measured".
  return std::isnan(*number) ? sqlite3_bind_text(statement, position, "NaN", -1, nullptr)
                             : sqlite3_bind_double(statement, position, *number);
}

Datum column_datum(sqlite3_stmt* statement, int column) {
  switch (sqlite3_column_type(statement, column)) {
    case SQLITE_NULL: return {};
    case SQLITE_INTEGER: return std::int64_t{sqlite3_column_int64(statement, column)};
    case SQLITE_FLOAT: return sqlite3_column_double(statement, column);
    default: break;
  }
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, column));
  if (bytes == nullptr) return std::string();
  return std::string(bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement, column)));
}

}  // namespace

Database::Database(std::filesystem::path file) : file_(std::move(file)), connection_(nullptr, sqlite3_close) {
  sqlite3* opened = nullptr;
  // Even a reader opens for writing where it may, to recover the runs of a writer that was killed.
  // An absolute path cannot be mistaken for a URI.
  const int code = sqlite3_open_v2(std::filesystem::absolute(file_).c_str(), &opened,
                                   SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  connection_.reset(opened);
  check(code);
  sqlite3_busy_timeout(opened, 5000);
}

void Database::refuse(const std::string& cause) const {
  throw InputError({file_.string()}, cause + ". It is left as it is; move it away, or choose another --out");
}

void Database::check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  std::string cause = sqlite3_errmsg(connection_.get());
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) {
    refuse("the store is corrupt: " + cause);
  }
  const int system_error = sqlite3_system_errno(connection_.get());
  if ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && system_error != 0) {
    cause += fmt::format(" ({})", std::strerror(system_error));
  }
  throw OutputError(
      fmt::format("{}: cannot be written: {}; the runs stored so far are kept", file_.string(), cause));
}

sqlite3_stmt* Database::prepared(const std::string& sql) {
  if (const auto known = statements_.find(sql); known != statements_.end()) return known->second.get();
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(connection_.get(), sql.c_str(), -1, &statement, nullptr));
  statements_.try_emplace(sql, statement, sqlite3_finalize);
  return statement;
}

void Database::for_each(const std::string& sql, const Row& arguments,
                        const std::function<void(const Row&)>& visit) {
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared(sql), sqlite3_reset);
  int position = 0;
  for (const Datum& argument : arguments) check(bind_datum(statement.get(), ++position, argument));
  int code = SQLITE_OK;
  for (Row row; (code = sqlite3_step(statement.get())) == SQLITE_ROW; row.clear()) {
    for (int i = 0; i < sqlite3_column_count(statement.get()); ++i)
      row.push_back(column_datum(statement.get(), i));
    try {
      visit(row);
    } catch (const std::bad_variant_access&) {
      refuse("the store is corrupt: a value has the wrong type");
    }
  }
  check(code);
}

Database::Row Database::query(const std::string& sql, const Row& arguments) {
  Row last;
  for_each(sql, arguments, [&](const Row& row) { last = row; });
  return last;
}

void Database::execute(const std::string& script) {
  check(sqlite3_exec(connection_.get(), script.c_str(), nullptr, nullptr, nullptr));
}

void Database::transaction(const std::function<void()>& work) {
  if (sqlite3_get_autocommit(connection_.get()) == 0) return work();
  query("BEGIN");
  try {
    work();
    query("COMMIT");
  } catch (...) {
    sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace splitbench
