// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sql.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/survey/fields.h>
#include <fmt/format.h>
#include <cstring>

/// Moves records to and from tables. `visit(field)` walks one record's fields.
namespace gr::emscan {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "arrays are stored as they lie in memory");

struct column_names {
    std::vector<std::string> names;
    template <typename T>
    void put(const std::string& name, const T&)
    {
        names.push_back(name);
    }
};

struct row_writer {
    sql::statement& statement;
    template <typename T>
    void put(const std::string&, const T& value)
    {
        statement.bind(value);
    }
    template <typename T>
    void put(const std::string&, const std::vector<T>& values)
    {
        statement.bind_blob(values.data(), values.size() * sizeof(T));
    }
};

struct row_reader {
    sql::statement& statement;
    void get(const std::string&, std::string& text) { text = statement.text(); }
    void get(const std::string&, std::optional<int64_t>& value)
    {
        value = statement.whole();
    }
    void get(const std::string&, double& value)
    {
        if (const double stored = statement.real(); !std::isnan(stored))
            value = stored;
    }
    template <typename T>
    void get(const std::string&, std::vector<T>& values)
    {
        const std::string_view bytes = statement.blob();
        values.resize(bytes.size() / sizeof(T));
        if (!values.empty())
            std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
    }
};

template <typename Visit>
std::vector<std::string> columns_of(Visit&& visit)
{
    column_names columns;
    visit(fields::writer<column_names>{ columns });
    return columns.names;
}

/// Adds many rows with one statement.
class inserter
{
public:
    /// `conflict` is SQLite's: ABORT, IGNORE or REPLACE.
    inserter(const sql::database& database,
             std::string table,
             std::string conflict = "ABORT")
        : d_database(database), d_table(std::move(table)), d_conflict(std::move(conflict))
    {
    }

    /// Returns the row's id, or zero if it was ignored.
    template <typename Visit>
    int64_t operator()(Visit&& visit)
    {
        if (!d_statement) {
            const auto names = columns_of(visit);
            d_statement.emplace(
                d_database,
                fmt::format("INSERT OR {} INTO {} ({}) VALUES ({})",
                            d_conflict,
                            d_table,
                            join(names, ", "),
                            join(std::vector<std::string>(names.size(), "?"), ", ")));
        }
        row_writer row{ *d_statement };
        visit(fields::writer<row_writer>{ row });
        d_statement->step();
        d_statement->reset();
        return d_database.changes() > 0 ? d_database.last_id() : 0;
    }

private:
    const sql::database& d_database;
    std::string d_table;
    std::string d_conflict;
    std::optional<sql::statement> d_statement;
};

template <typename Visit>
int64_t insert(const sql::database& database, const std::string& table, Visit&& visit)
{
    return inserter(database, table)(visit);
}

/// Reads records with one statement. `visit(record, field)` walks one's fields.
template <typename Record, typename Visit>
class selector
{
public:
    /// `rest` follows FROM, and may hold one question mark.
    selector(const sql::database& database,
             const std::string& rest,
             Record blank,
             Visit visit)
        : d_blank(std::move(blank)),
          d_visit(visit),
          d_statement(
              database,
              fmt::format(
                  "SELECT {} FROM {}",
                  join(columns_of([&](auto&& field) { visit(d_blank, field); }), ", "),
                  rest))
    {
    }

    std::vector<Record> operator()(std::optional<int64_t> key = {})
    {
        if (key)
            d_statement.bind(key);
        std::vector<Record> records;
        for (row_reader row{ d_statement }; d_statement.step();)
            d_visit(records.emplace_back(d_blank), fields::reader<row_reader>{ row });
        d_statement.reset();
        return records;
    }

private:
    Record d_blank;
    Visit d_visit;
    sql::statement d_statement;
};

/// The first column of the first row, or zero.
inline int64_t single_value(const sql::database& database, const std::string& query)
{
    sql::statement statement(database, query);
    return statement.step() ? statement.whole().value_or(0) : 0;
}

} // namespace gr::emscan
