// SPDX-License-Identifier: GPL-3.0-or-later
#include "sql.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/units.h>
#include <sqlite3.h>
#include <system_error>

namespace gr::emscan::sql {

namespace {

/// As a URI, a path such as ":memory:" is an ordinary file, and a read-only one is opened
/// without the shared-memory file that its folder could not hold.
std::string uri_of(const std::string& path, bool read_only)
{
    std::string uri = !path.empty() && path[0] == '/' ? "file://" : "file:./";
    for (const char letter : path)
        uri += letter == '%'   ? "%25"
               : letter == '?' ? "%3F"
               : letter == '#' ? "%23"
                               : std::string(1, letter);
    return read_only ? uri + "?immutable=1" : uri;
}

} // namespace

database::database(const std::string& path, int flags) : d_path(path)
{
    const std::string name = uri_of(path, (flags & SQLITE_OPEN_READONLY) != 0);
    if (sqlite3_open_v2(name.c_str(),
                        &d_handle,
                        flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX,
                        nullptr) != SQLITE_OK) {
        const int cause = sqlite3_system_errno(d_handle);
        sqlite3_close(d_handle);
        throw input_error("cannot open the campaign " + path + ": " +
                          std::generic_category().message(cause));
    }
    sqlite3_busy_timeout(d_handle, 30'000);
}

database::~database() { sqlite3_close(d_handle); }

int database::check(int status) const
{
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE)
        return status;
    const std::string cause = sqlite3_errmsg(d_handle);
    if (status == SQLITE_NOTADB)
        throw input_error(d_path + " is not a campaign file");
    if (status == SQLITE_CORRUPT)
        throw input_error(d_path + " is truncated or damaged: " + cause);
    if (status == SQLITE_READONLY || status == SQLITE_CANTOPEN)
        throw input_error(d_path + ": " + cause +
                          "; the file and its folder must be writable");
    throw std::runtime_error(d_path + ": " + cause);
}

void database::execute(const std::string& statements) const
{
    check(sqlite3_exec(d_handle, statements.c_str(), nullptr, nullptr, nullptr));
}

int64_t database::last_id() const { return sqlite3_last_insert_rowid(d_handle); }

int64_t database::changes() const { return sqlite3_changes64(d_handle); }

transaction::transaction(const database& target, kind which) : d_database(target)
{
    target.execute(which == kind::immediate ? "BEGIN IMMEDIATE" : "BEGIN");
}

transaction::~transaction()
{
    if (!sqlite3_get_autocommit(d_database.handle()))
        sqlite3_exec(d_database.handle(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void transaction::commit() { d_database.execute("COMMIT"); }

statement::statement(const database& target, const std::string& text) : d_database(target)
{
    target.check(
        sqlite3_prepare_v2(target.handle(), text.c_str(), -1, &d_handle, nullptr));
}

statement::~statement() { sqlite3_finalize(d_handle); }

void statement::bind(double value)
{
    d_database.check(
        sqlite3_bind_double(d_handle, ++d_bound, value)); // SQLite makes NaN NULL
}

void statement::bind(std::optional<int64_t> value)
{
    ++d_bound;
    if (value)
        d_database.check(sqlite3_bind_int64(d_handle, d_bound, *value));
}

void statement::bind(const std::string& text)
{
    d_database.check(sqlite3_bind_text64(
        d_handle, ++d_bound, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void statement::bind_blob(const void* data, size_t bytes)
{
    ++d_bound;
    if (bytes > 0)
        d_database.check(
            sqlite3_bind_blob64(d_handle, d_bound, data, bytes, SQLITE_TRANSIENT));
}

void statement::reset()
{
    sqlite3_reset(d_handle);
    sqlite3_clear_bindings(d_handle); // a missing value binds nothing
    d_bound = 0;
}

bool statement::step()
{
    d_column = 0;
    return d_database.check(sqlite3_step(d_handle)) == SQLITE_ROW;
}

double statement::real()
{
    const int column = d_column++;
    return sqlite3_column_type(d_handle, column) == SQLITE_NULL
               ? missing
               : sqlite3_column_double(d_handle, column);
}

std::optional<int64_t> statement::whole()
{
    const int column = d_column++;
    if (sqlite3_column_type(d_handle, column) == SQLITE_NULL)
        return std::nullopt;
    return sqlite3_column_int64(d_handle, column);
}

std::string statement::text() { return std::string(blob()); }

std::string_view statement::blob()
{
    const int column = d_column++;
    const auto* data = static_cast<const char*>(sqlite3_column_blob(d_handle, column));
    return { data, static_cast<size_t>(sqlite3_column_bytes(d_handle, column)) };
}

} // namespace gr::emscan::sql
