// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/solution_table.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <future>

namespace gr::emscan {
namespace {

constexpr uint64_t limit_mb = 400;
constexpr size_t absent = SIZE_MAX;

bool is_header(const std::vector<column_title>& titles)
{
    return std::any_of(titles.begin(), titles.end(), [](const auto& title) {
        return title.name == "alat" || title.name == "alatitude";
    });
}

class solution_reader
{
public:
    explicit solution_reader(const table& source) : d_source(source)
    {
        for (const std::string side : { "a", "b" })
            d_sides.push_back(
                { column({ side + "lat", side + "latitude" }),
                  column({ side + "lon", side + "long", side + "longitude" }),
                  column({ side + "tca" }),
                  column({ side + "cta" }),
                  column({ side + "freqbias", side + "bias" }),
                  column({ side + "major" }),
                  column({ side + "minor" }),
                  column({ side + "azimuth" }) });
        if (d_sides[0].lon == absent || (d_sides[0].tca == absent && d_orbit == absent))
            throw input_error(
                source.path() +
                " needs the columns A_Lat, A_Lon, and A_TCA or Orbit_Number");
        // A spreadsheet may have made shares of them.
        double most = 0;
        for (const auto& row : source.rows())
            if (!ends_with(row.cell(d_probability), "%"))
                most = std::fmax(most, source.number(row, d_probability));
        d_percent = most <= 1 ? 1 : 0.01;
    }

    pass_solution read(const table_row& row) const
    {
        pass_solution solution{
            0, name_of(row.cell(d_sat)), {}, name_of(row.cell(d_lut))
        };
        const std::string_view chance = row.cell(d_probability);
        const double probability =
            ends_with(chance, "%")
                ? loose_number(trim(chance.substr(0, chance.size() - 1))).value_or(-1) /
                      100
                : number(row, d_probability) * d_percent;
        const double orbit = number(row, d_orbit);
        const std::array<double, 2> counts{ number(row, d_expected),
                                            number(row, d_received) };
        for (const size_t i : { 0, 1 })
            solution.sides.at(i) = read_side(row, d_sides[i]);
        try {
            if (!std::isnan(probability))
                require_range("A_Prob in percent",
                              100 * (solution.a_probability = probability),
                              0,
                              100);
            if (!std::isnan(orbit)) {
                require_range("Orbit_Number", orbit, 0, 1e12);
                solution.orbit = std::llround(orbit);
            }
            if (!std::isnan(counts[0] + counts[1])) {
                require_range("Expected_Bursts", counts[0], 0, 1e6);
                require_range("Received_Bursts", counts[1], 0, counts[0]);
                solution.during = { std::llround(counts[0]), std::llround(counts[1]) };
            }
            if (!row.cell(d_kind).empty())
                parse_into(row.cell(d_kind), solution.kind);
            if (solution.sides[0].exists() && !solution.orbit && solution.time() == 0)
                throw input_error(
                    "it has neither A_TCA nor Orbit_Number, so its pass is unknown");
        } catch (const input_error& error) {
            throw input_error(d_source.where(row) + ": " + error.what());
        }
        solution.hex_id = row.cell(d_hex_id);
        solution.quality = to_lower(row.cell(d_quality));
        return solution;
    }

private:
    struct side_columns {
        size_t lat, lon, tca, cta, bias, major, minor, azimuth;
    };

    size_t column(const std::vector<std::string>& names) const
    {
        return d_source.find(names).value_or(absent);
    }
    double number(const table_row& row, size_t at) const
    {
        return row.cell(at).empty() ? missing : d_source.number(row, at);
    }

    /// Without a spreadsheet's guard or its added decimals.
    static std::string name_of(std::string_view cell)
    {
        std::string name(starts_with(cell, "'") ? cell.substr(1) : cell);
        if (const auto value = loose_number(name);
            value && *value >= 0 && *value < 1e15 && *value == std::floor(*value))
            return std::to_string(std::llround(*value));
        return name;
    }

    solution_side read_side(const table_row& row, const side_columns& at) const
    {
        solution_side side{
            { number(row, at.lat), number(row, at.lon) },
            {},
            number(row, at.cta),
            number(row, at.bias),
            { number(row, at.major), number(row, at.minor), number(row, at.azimuth) }
        };
        if (std::isnan(side.place.lat_deg) && std::isnan(side.place.lon_deg))
            return {};
        try {
            require_range("a latitude", side.place.lat_deg, -90, 90);
            require_range("a longitude", side.place.lon_deg, -180, 360);
            side.place.lon_deg = wrap_180(side.place.lon_deg);
            if (!is_missing_value(row.cell(at.tca)))
                side.tca = parse_time(row.cell(at.tca));
            if (!std::isnan(side.bias_hz))
                require_range("a bias in Hz",
                              side.bias_hz *=
                              frequency_scale(d_source.unit(row, at.bias)),
                              -406e6,
                              1e12);
        } catch (const input_error& error) {
            throw input_error(d_source.where(row) + ": " + error.what());
        }
        return side;
    }

    const table& d_source;
    size_t d_sat = column({ "satid", "sat", "satellite" });
    size_t d_orbit = column({ "orbitnumber", "orbit" });
    size_t d_lut = column({ "lutid", "lut" });
    size_t d_probability = column({ "aprob", "aprobability" });
    size_t d_kind = column({ "kind" });
    size_t d_hex_id = column({ "hexid" });
    size_t d_quality = column({ "quality" });
    size_t d_expected = column({ "expectedbursts" });
    size_t d_received = column({ "receivedbursts" });
    std::vector<side_columns> d_sides;
    double d_percent = 0.01;
};

std::string cell(double value, int decimals)
{
    return std::isnan(value) ? "" : fmt::format("{:.{}f}", value, decimals);
}
std::string cell(std::optional<int64_t> value)
{
    return value ? std::to_string(*value) : "";
}
std::string time_cell(utc_ns time) { return time == 0 ? "" : to_millisecond(time); }
std::string cells(const place_estimate& estimate)
{
    return join({ cell(estimate.place.lat_deg, 5),
                  cell(estimate.place.lon_deg, 5),
                  cell(estimate.radius_km, 2) },
                ",");
}

} // namespace

solution_table read_solutions(const std::string& path)
{
    const table source = table::with_header(path,
                                            is_header,
                                            "A_Lat and A_Lon, as in Report ITU-R SM.2258",
                                            table::long_rows::refuse,
                                            limit_mb);
    const solution_reader reader(source);
    solution_table result{ {}, source.warnings() };
    const auto& rows = source.rows();
    result.solutions.resize(rows.size());
    const auto read_rows = [&](size_t first, size_t end) {
        for (size_t i = first; i < end; ++i)
            result.solutions[i] = reader.read(rows[i]);
    };
    auto second_half =
        std::async(std::launch::async, read_rows, rows.size() / 2, rows.size());
    read_rows(0, rows.size() / 2);
    second_half.get();
    result.solutions.erase(
        std::remove_if(result.solutions.begin(),
                       result.solutions.end(),
                       [](const auto& each) { return !each.sides[0].exists(); }),
        result.solutions.end());
    if (const size_t left_out = source.rows().size() - result.solutions.size();
        left_out > 0)
        result.warnings.push_back(fmt::format(
            "{}: rows left out for having no A position: {}", path, left_out));
    if (source.guessed_code_page())
        result.warnings.push_back(code_page_warning(path));
    return result;
}

std::string solutions_csv(const std::vector<pass_solution>& solutions)
{
    std::string text = "Solution_Id,Alert_Site_Number,Sat_ID,Orbit_Number,LUT_ID,A_Prob,"
                       "A_Lat,A_Lon,A_TCA,A_CTA,A_Freq_Bias,"
                       "B_Lat,B_Lon,B_TCA,B_CTA,B_Freq_Bias,A_Major_km,A_Minor_km,A_"
                       "Azimuth_deg,B_Major_km,B_Minor_km,B_Azimuth_deg,"
                       "Kind,Hex_ID,Quality,Expected_Bursts,Received_Bursts\n";
    for (const auto& each : solutions) {
        std::vector<std::string> row{
            cell(each.id),    cell(each.site),    csv_text(each.sat),
            cell(each.orbit), csv_text(each.lut), cell(100 * each.a_probability, 1)
        };
        for (const auto& side : each.sides)
            row.insert(row.end(),
                       { cell(side.place.lat_deg, 5),
                         cell(side.place.lon_deg, 5),
                         time_cell(side.tca.value_or(0)),
                         cell(side.cta_deg, 3),
                         cell(side.bias_hz, 1) });
        for (const auto& side : each.sides)
            row.insert(row.end(),
                       { cell(side.ellipse95.major_km, 2),
                         cell(side.ellipse95.minor_km, 2),
                         cell(side.ellipse95.azimuth_deg, 1) });
        row.insert(row.end(),
                   { to_string(each.kind),
                     csv_text(each.hex_id),
                     csv_text(each.quality),
                     cell(each.during.expected),
                     cell(each.during.received) });
        text += join(row, ",") + "\n";
    }
    return text;
}

std::string sites_csv(const std::vector<interference_site>& sites)
{
    std::string text = "id,passes,solutions,side_settled,open,best_lat_deg,best_lon_deg,"
                       "best_radius_km,mean_lat_deg,mean_lon_deg,mean_radius_km,"
                       "iterated_lat_deg,iterated_lon_deg,iterated_radius_km,low_hz,high_"
                       "hz,mean_hz,first,last,kind\n";
    for (const auto& each : sites)
        text += join({ cell(each.id),
                       cell(each.passes),
                       cell(each.solutions),
                       each.mirror ? "0" : "1",
                       each.is_open() ? "1" : "0",
                       cells(each.best),
                       cells(each.mean),
                       cells(each.iterated),
                       cell(each.band.low_hz, 1),
                       cell(each.band.high_hz, 1),
                       cell(each.mean_hz, 1),
                       time_cell(each.first),
                       time_cell(each.last),
                       to_string(each.kind) },
                     ",") +
                "\n";
    return text;
}

std::string curves_csv(const std::vector<doppler_curve>& curves)
{
    std::string text = "curve,group,kind,time,freq_hz,snr_db\n";
    for (const auto& curve : curves)
        for (const auto& point : curve.points)
            text += fmt::format("{},{},{},{},{:.3f},{}\n",
                                curve.id,
                                curve.group,
                                to_string(curve.kind),
                                format_time((point.time + 500) / 1000 * 1000),
                                point.freq_hz,
                                cell(point.snr_db, 1));
    return text;
}

} // namespace gr::emscan
