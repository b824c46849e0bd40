// SPDX-License-Identifier: GPL-3.0-or-later
// Locates a beacon in 500 nominal passes, with the errors that C/S T.001 and T.002 allow.
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/doppler/prediction.h>
#include <gnuradio/emscan/sim/curve_scene.h>
#include <fmt/format.h>

using namespace gr::emscan;

int main()
{
    const element_set satellite{
        99406, "", to_utc({ 2026, 6, 1 }), 14.215, 0.0002, 98.7, 212, 90, 270, 3e-5
    };
    // The orbit is 2 km out in all. The oscillator is at its limits: a slope anywhere
    // within 1e-9 a minute, and 3e-9 rms about it, beside 0.35 Hz of measurement.
    const curve_errors errors{ 1850, 700, 300, std::hypot(1.22, 0.35), 0 };
    std::mt19937_64 random(406);
    const auto draw = [&](double low, double high) {
        return std::uniform_real_distribution<>(low, high)(random);
    };
    std::vector<double> misses_km;
    double first = 0;
    double claimed = 0;
    double inside = 0;
    while (misses_km.size() < 500) {
        ground_transmitter beacon{ "",
                                   transmitter_kind::beacon,
                                   geo_position{ draw(-70, 70), draw(-180, 180) },
                                   406.037e6,
                                   40,
                                   draw(-0.41, 0.41) / 60 };
        const utc_ns start = satellite.epoch + to_ns(draw(-30'000, 30'000));
        const auto passes = find_passes({ satellite, *beacon.position },
                                        { start, start + to_ns(6000) },
                                        horizon(5))
                                .passes;
        if (passes.empty())
            continue;
        reception pass = simulate_pass(
            { beacon }, satellite, { passes[0].aos, passes[0].los }, errors, random);
        // A station hears the whole of few passes, and some bursts are lost.
        const utc_ns from = passes[0].aos + to_ns(std::max(0.0, draw(-300, 300)));
        const utc_ns to = passes[0].los - to_ns(std::max(0.0, draw(-300, 300)));
        pass.bursts.erase(std::remove_if(pass.bursts.begin(),
                                         pass.bursts.end(),
                                         [&](const auto& each) {
                                             return each.time < from || each.time > to ||
                                                    draw(0, 1) < 0.1;
                                         }),
                          pass.bursts.end());
        const double cta_deg =
            distance_km(ground_track(satellite, { passes[0].tca, passes[0].tca }, 1)[0],
                        *beacon.position) /
            111.2;
        if (pass.bursts.size() < 4 || pass.bursts.front().time > passes[0].tca ||
            pass.bursts.back().time < passes[0].tca || cta_deg < 1 || cta_deg > 20)
            continue;
        solve_reception(pass, {});
        const auto& sides = pass.curves.at(0).solution.value().candidates;
        const bool is_first = distance_km(sides.front().place, *beacon.position) <=
                              distance_km(sides.back().place, *beacon.position);
        const position_candidate& real = is_first ? sides.front() : sides.back();
        misses_km.push_back(distance_km(real.place, *beacon.position));
        first += is_first ? 0.2 : 0;
        claimed += 0.2 * sides.front().probability;
        inside +=
            real.ellipse95.holds(course_between(real.place, *beacon.position)) ? 0.2 : 0;
    }
    const auto within = [&](double km) {
        return 0.2 * static_cast<double>(std::count_if(
                         misses_km.begin(), misses_km.end(), [&](double each) {
                             return each <= km;
                         }));
    };
    fmt::print("500 nominal passes: median {:.1f} km; {:.1f} % within 5 km, {:.1f} % "
               "within 10 km; true side first in {:.1f} % (claimed {:.1f} %); {:.1f} % "
               "inside the ellipse\n",
               median(misses_km),
               within(5),
               within(10),
               first,
               claimed,
               inside);
    return within(5) >= 95 && first >= 90 ? 0 : 1;
}
