// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {

p1546_curves read_p1546_curves(const std::string& path)
{
    const table source = table::with_header(
        path,
        [](const auto& titles) {
            return std::any_of(titles.begin(), titles.end(), [](const auto& title) {
                return title.name == "zone";
            });
        },
        "f_MHz, zone, t_pct, d_km and E_10 to E_1200");
    const auto column = [&](const std::string& name, const std::string& written) {
        const auto found = source.find({ name });
        if (!found)
            throw input_error(path + " has no column " + written);
        return *found;
    };
    const size_t freq = column("f", "f_MHz");
    const size_t zone = column("zone", "zone");
    const size_t time = column("tpct", "t_pct");
    const size_t distance = column("d", "d_km");
    std::vector<size_t> fields;
    for (const double height_m : p1546_curves::heights_m)
        fields.push_back(column(fmt::format("e{:g}", height_m == 37.5 ? 375 : height_m),
                                fmt::format("E_{:g}", height_m)));

    p1546_curves curves;
    for (const auto& row : source.rows()) {
        p1546_curves::row values{ source.number(row, distance), {} };
        std::transform(fields.begin(),
                       fields.end(),
                       values.fields_db.begin(),
                       [&](size_t at) { return source.number(row, at); });
        const std::array<double, 2> keys{ source.number(row, freq),
                                          source.number(row, time) };
        with_context(source.where(row), [&] {
            require_range("d_km", values.distance_km, 0.01, 1e4);
            require_range("f_MHz", keys[0], 100, 2000);
            require_range("t_pct", keys[1], 1, 50);
            for (const double field_db : values.fields_db)
                require_range("a field in dBuV/m", field_db, -200, 150);
            std::string name(row.cell(zone));
            std::replace_if(
                name.begin(),
                name.end(),
                [](char letter) { return letter == ' ' || letter == '-'; },
                '_');
            const size_t which =
                choose("zone", name, { "land", "cold_sea", "warm_sea", "sea" });
            for (const size_t each :
                 which == 3 ? std::vector<size_t>{ 1, 2 } : std::vector<size_t>{ which })
                curves
                    .figures[{ std::lround(keys[0]),
                               std::lround(keys[1]),
                               static_cast<p1546_zone>(each) }]
                    .push_back(values);
        });
    }
    for (auto& figure : curves.figures) {
        auto& rows = figure.second;
        std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
            return a.distance_km < b.distance_km;
        });
        rows.erase(std::unique(rows.begin(),
                               rows.end(),
                               [](const auto& a, const auto& b) {
                                   return a.distance_km == b.distance_km;
                               }),
                   rows.end());
    }
    with_context(path, [&] { curves.require_complete(); });
    return curves;
}

} // namespace gr::emscan
