// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

/// Ownership and errors for SQLite. NaN and an empty optional are stored as NULL.
namespace gr::emscan::sql {

class database
{
public:
    database(const std::string& path, int flags);
    ~database();
    database(const database&) = delete;
    database& operator=(const database&) = delete;

    void execute(const std::string& statements) const;
    int64_t last_id() const;
    /// How many rows the last statement wrote.
    int64_t changes() const;
    /// Throws unless `status` is a success.
    int check(int status) const;
    sqlite3* handle() const { return d_handle; }

private:
    std::string d_path;
    sqlite3* d_handle = nullptr;
};

/// Rolls back unless it is committed.
class transaction
{
public:
    /// An immediate one takes the write lock of every attached file at once.
    enum class kind { immediate, deferred };
    explicit transaction(const database& target, kind which = kind::immediate);
    ~transaction();
    transaction(const transaction&) = delete;
    transaction& operator=(const transaction&) = delete;
    void commit();

private:
    const database& d_database;
};

/// Values are bound, and columns read, in order.
class statement
{
public:
    statement(const database& target, const std::string& text);
    ~statement();
    statement(const statement&) = delete;
    statement& operator=(const statement&) = delete;

    void bind(double value);
    void bind(std::optional<int64_t> value);
    void bind(int64_t value) { bind(std::optional(value)); }
    void bind(const std::string& text);
    void bind_blob(const void* data, size_t bytes);

    /// Runs it, and returns whether a row is ready.
    bool step();
    /// Makes it ready for new values.
    void reset();
    double real();
    std::optional<int64_t> whole();
    std::string text();
    std::string_view blob();

private:
    const database& d_database;
    sqlite3_stmt* d_handle = nullptr;
    int d_bound = 0;
    int d_column = 0;
};

} // namespace gr::emscan::sql
