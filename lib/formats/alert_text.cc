// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/formats/alert_text.h>
#include <gnuradio/emscan/formats/cities.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace gr::emscan {
namespace {

using json = nlohmann::ordered_json;

constexpr const char* request =
    "Please report the true position, the equipment and the action taken.";

std::string angle_text(double angle_deg, int digits, char positive, char negative)
{
    const int64_t tenths = std::llround(std::abs(angle_deg) * 600);
    return fmt::format("{:0{}} {:02}.{} {}",
                       tenths / 600,
                       digits,
                       tenths % 600 / 10,
                       tenths % 10,
                       angle_deg < 0 ? negative : positive);
}

json estimate_json(const place_estimate& estimate)
{
    return { { "lat_deg", estimate.place.lat_deg },
             { "lon_deg", estimate.place.lon_deg },
             { "radius_km", estimate.radius_km } };
}

} // namespace

std::string site_code(int64_t mid, int64_t site_id)
{
    return fmt::format("{:03}{:06}", mid, site_id);
}

std::string degrees_and_minutes(const geo_position& place)
{
    return angle_text(place.lat_deg, 2, 'N', 'S') + ", " +
           angle_text(place.lon_deg, 3, 'E', 'W');
}

std::string duration_text(utc_ns first, utc_ns last)
{
    const int64_t seconds = std::llround(to_seconds(last - first));
    return fmt::format(
        "{} h {} min {} s", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

alert_texts write_alert(const interference_site& site,
                        const std::string& reason,
                        int64_t mid,
                        bool is_simulated)
{
    const std::string code = site_code(mid, site.id);
    const std::string name = fmt::format("{}-{}", code, site.alerted.revision);
    const geo_position& place = site.best.place;
    const std::string near = describe_place(place);
    const bool is_timed = site.last != 0;

    std::string text = fmt::format(
        "{}Interference alert {}: {}\n", is_simulated ? "SIMULATED. " : "", name, reason);
    const auto line = [&](const char* label, const std::string& value) {
        text += fmt::format("{:<17}{}\n", label, value);
    };
    line("Site", code);
    line("Position",
         fmt::format("{} ({:.3f} {:.3f})",
                     degrees_and_minutes(place),
                     place.lat_deg,
                     place.lon_deg));
    line("", near);
    line("Search radius",
         fmt::format("{:.1f} km holds the source 95 % of the time; SM.2258's iterated "
                     "radius is {:.1f} km",
                     site.best.radius_km,
                     site.iterated.radius_km));
    if (!std::isnan(site.mean_hz))
        line("Frequency",
             fmt::format("{:.4f} to {:.4f} MHz, mean {:.4f} MHz",
                         site.band.low_hz / 1e6,
                         site.band.high_hz / 1e6,
                         site.mean_hz / 1e6));
    if (site.kind != curve_kind::unknown)
        line("Emission", to_string(site.kind));
    if (is_timed) {
        line("First detection", to_second(site.first));
        line("Last detection", to_second(site.last));
        line("Duration", duration_text(site.first, site.last));
    }
    line("Passes", std::to_string(site.passes));
    text += std::string(request) + "\n";

    const json document{ { "alert", name },
                         { "reason", reason },
                         { "simulated", is_simulated },
                         { "site", site.id },
                         { "site_id", code },
                         { "revision", site.alerted.revision },
                         { "lat_deg", place.lat_deg },
                         { "lon_deg", place.lon_deg },
                         { "position", degrees_and_minutes(place) },
                         { "near", near },
                         { "radius_km", site.best.radius_km },
                         { "low_hz", site.band.low_hz },
                         { "high_hz", site.band.high_hz },
                         { "mean_hz", site.mean_hz },
                         { "kind", to_string(site.kind) },
                         { "first", is_timed ? json(to_second(site.first)) : json() },
                         { "last", is_timed ? json(to_second(site.last)) : json() },
                         { "duration_s",
                           std::llround(to_seconds(site.last - site.first)) },
                         { "duration", duration_text(site.first, site.last) },
                         { "passes", site.passes },
                         { "mean", estimate_json(site.mean) },
                         { "iterated", estimate_json(site.iterated) },
                         { "best", estimate_json(site.best) },
                         { "request", request } };
    return { name,
             text,
             document.dump(2, ' ', false, json::error_handler_t::replace) + "\n" };
}

} // namespace gr::emscan
