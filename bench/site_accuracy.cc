// SPDX-License-Identifier: GPL-3.0-or-later
// Compares the three estimates of a site on simulated campaigns with one-sided outliers.
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/sarsat/site.h>
#include <gnuradio/emscan/sim/curve_scene.h>
#include <fmt/format.h>
#include <future>

using namespace gr::emscan;

namespace {

const element_set satellite{
    99406, "", to_utc({ 2026, 6, 1 }), 14.215, 0.0002, 98.7, 212, 90, 270, 3e-5
};

struct score {
    std::vector<double> misses_km;
    std::vector<double> radii_km;
    double inside = 0;

    void add(const place_estimate& estimate, const geo_position& truth)
    {
        misses_km.push_back(distance_km(estimate.place, truth));
        radii_km.push_back(estimate.radius_km);
        inside += misses_km.back() <= estimate.radius_km ? 1 : 0;
    }
    std::string text() const
    {
        return fmt::format("{:.2f} km, {:.0f} % in {:.1f} km",
                           median(misses_km),
                           100 * inside / static_cast<double>(misses_km.size()),
                           median(radii_km));
    }
};

/// Gaussian errors, larger across the track, and a share that is 15 to 45 km out in one
/// direction.
void compare_positions(size_t passes, double sigma_km, double stray_share)
{
    std::mt19937_64 random(passes);
    std::normal_distribution<> normal;
    std::uniform_real_distribution<> uniform;
    std::array<score, 3> scores;
    for (int campaign = 0; campaign < 2000; ++campaign) {
        const geo_position truth{ 140 * uniform(random) - 70,
                                  360 * uniform(random) - 180 };
        const double stray_deg = 360 * uniform(random);
        std::vector<pass_solution> members;
        for (size_t pass = 0; pass < passes; ++pass) {
            const double across_deg =
                (pass % 2 == 0 ? 78 : 102) + (uniform(random) < 0.5 ? 180 : 0);
            geo_position place =
                destination(truth, { 1.2 * sigma_km * normal(random), across_deg });
            place =
                destination(place, { 0.75 * sigma_km * normal(random), across_deg + 90 });
            if (uniform(random) < stray_share)
                place = destination(
                    place,
                    { 15 + 30 * uniform(random), stray_deg + 20 * normal(random) });
            pass_solution& each = members.emplace_back(pass_solution{ 0, "1", pass });
            each.sides = {
                { { place },
                  { destination(truth, { 300 + 4000 * uniform(random), across_deg }) } }
            };
        }
        interference_site site;
        summarise(site, members, {});
        scores[0].add(site.mean, truth);
        scores[1].add(site.iterated, truth);
        scores[2].add(site.best, truth);
    }
    fmt::print("| {} passes, {:g} km, {:g} % strays | {} | {} | {} | |\n",
               passes,
               sigma_km,
               100 * stray_share,
               scores[0].text(),
               scores[1].text(),
               scores[2].text());
}

/// An interferer's oscillator: noisy, drifting, and in a fifth of the passes still
/// warming up.
void spoil(doppler_curve& curve, std::mt19937_64& random)
{
    std::normal_distribution<> normal;
    const double warming_hz = std::bernoulli_distribution(0.2)(random) ? 600 : 0;
    double wander_hz = 0;
    double rate_hz = 0;
    for (auto& point : curve.points) {
        rate_hz += 0.12 * normal(random) - 0.02 * rate_hz;
        wander_hz += rate_hz;
        point.freq_hz +=
            wander_hz -
            warming_hz *
                std::exp(-to_seconds(point.time - curve.points.front().time) / 400);
    }
}

std::string compare_curves(size_t passes, const curve_errors& errors, const char* label)
{
    std::mt19937_64 random(passes);
    std::uniform_real_distribution<> uniform;
    std::array<score, 4> scores;
    for (int campaign = 0; campaign < 200; ++campaign) {
        const geo_position truth{ 130 * uniform(random) - 65,
                                  360 * uniform(random) - 180 };
        std::vector<pass_solution> members;
        std::vector<stored_curve> curves;
        for (utc_ns day = satellite.epoch; members.size() < passes; day += to_ns(86400)) {
            const element_set elements = renewed(satellite, day);
            for (const auto& each :
                 find_passes({ elements, truth },
                             { day - to_ns(43200), day + to_ns(43200) },
                             horizon(5))
                     .passes) {
                // The station's view of the satellite ends before the emitter's does.
                const time_span when{ each.aos + to_ns(200 * uniform(random)),
                                      each.los - to_ns(200 * uniform(random)) };
                if (when.length_s() < 240 || members.size() == passes)
                    continue;
                reception pass =
                    simulate_pass({ { "", transmitter_kind::carrier, truth } },
                                  elements,
                                  when,
                                  errors,
                                  random);
                spoil(pass.curves.at(0).curve, random);
                solve_reception(pass, {});
                pass_solution row = solution_row(pass, pass.curves[0]);
                row.real_side =
                    row.sides[1].exists() && distance_km(row.sides[1].place, truth) <
                                                 distance_km(row.sides[0].place, truth)
                        ? 1
                        : 0;
                row.curve_id = curves.size();
                curves.push_back({ pass.curves[0], elements });
                if (distance_km(row.real().place, truth) < 50)
                    members.push_back(row);
            }
        }
        interference_site site;
        summarise(site, members, {});
        scores[0].add(site.mean, truth);
        scores[1].add(site.iterated, truth);
        scores[2].add(site.best, truth);
        summarise(site, members, {}, [&](int64_t id) { return curves.at(id); });
        scores[3].add(site.best, truth);
    }
    return fmt::format("| {} {} curves | {} | {} | {} | {} |\n",
                       passes,
                       label,
                       scores[0].text(),
                       scores[1].text(),
                       scores[2].text(),
                       scores[3].text());
}

} // namespace

int main()
{
    fmt::print("Median error, and how often the truth is in the radius (its median)\n| "
               "Campaign | mean | iterated | best, positions | best, curves |\n");
    for (const size_t passes : { 2, 4, 8, 30 })
        for (const auto& [sigma_km, stray_share] : { std::pair(2, 0.2),
                                                     std::pair(5, 0.0),
                                                     std::pair(5, 0.2),
                                                     std::pair(10, 0.2) })
            compare_positions(passes, sigma_km, stray_share);
    for (const auto& [errors, label] :
         { std::pair(curve_errors{ 2000, 700, 300, 3, 0.3 }, "clean"),
           std::pair(curve_errors{ 2000, 700, 300, 30, 1, 20 }, "sparse, noisy") }) {
        auto longer = std::async(std::launch::async, compare_curves, 20, errors, label);
        fmt::print("{}", compare_curves(8, errors, label));
        fmt::print("{}", longer.get());
    }
}
