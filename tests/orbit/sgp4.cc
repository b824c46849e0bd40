// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/formats/elements_file.h>
#include <map>
#include <sstream>

using namespace gr::emscan;

namespace {

/// The verification set of AIAA 2006-6753, as python3-sgp4 ships it.
std::string published(const std::string& name)
{
    return std::string(SGP4_VERIFICATION_FOLDER) + "/" + name;
}

struct expected_state {
    double minutes = 0;
    vector3 position_km{};
    vector3 velocity_kmps{};
};

std::vector<std::vector<expected_state>> expected_runs()
{
    std::vector<std::vector<expected_state>> runs;
    std::ifstream file(published("tcppver.out"));
    for (std::string line; std::getline(file, line);) {
        if (line.find("xx") != std::string::npos) {
            runs.emplace_back();
            continue;
        }
        auto& [minutes, place, speed] = runs.back().emplace_back();
        std::istringstream(line) >> minutes >> place[0] >> place[1] >> place[2] >>
            speed[0] >> speed[1] >> speed[2];
    }
    return runs;
}

int fault_at(const sgp4& orbit, double minutes)
{
    try {
        orbit.after_minutes(minutes);
        return 0;
    } catch (const orbit_error& error) {
        return static_cast<int>(error.fault);
    }
}

} // namespace

TEST(sgp4, matches_the_published_verification_set)
{
    const auto sets = read_elements(published("SGP4-VER.TLE"), false).sets;
    const auto runs = expected_runs();
    ASSERT_EQ(sets.size(), 33U);
    ASSERT_EQ(runs.size(), 33U);
    double worst_m = 0;
    size_t states = 0;
    for (size_t i = 0; i < sets.size(); ++i) {
        // This one fails at once, and its only line repeats the run before.
        if (sets[i].number == 33334)
            continue;
        const sgp4 orbit(sets[i]);
        for (const auto& [minutes, place_km, speed_kmps] : runs[i]) {
            const auto [place, speed] = orbit.after_minutes(minutes);
            const double error_m = std::hypot(place[0] - 1e3 * place_km[0],
                                              place[1] - 1e3 * place_km[1],
                                              place[2] - 1e3 * place_km[2]);
            EXPECT_LT(error_m, 1) << sets[i].number << " at " << minutes;
            EXPECT_LT(std::hypot(speed[0] - 1e3 * speed_kmps[0],
                                 speed[1] - 1e3 * speed_kmps[1],
                                 speed[2] - 1e3 * speed_kmps[2]),
                      1e-3);
            worst_m = std::max(worst_m, error_m);
            ++states;
        }
    }
    EXPECT_GT(states, 600U);
    std::cout << states << " states, at worst " << worst_m << " m off\n";
}

TEST(sgp4, fails_where_the_published_runs_stop_and_with_their_codes)
{
    const auto sets = read_elements(published("SGP4-VER.TLE"), false).sets;
    struct failure {
        const char* sat;
        double minutes; ///< the step after the last one printed
        int code;
    };
    for (const auto& each : { failure{ "22312", 494.2028672, 1 },
                              failure{ "28350", 1560, 1 },
                              failure{ "28872", 55, 6 },
                              failure{ "29141", 440, 6 },
                              failure{ "33333", 25, 4 },
                              failure{ "33334", 0, 3 },
                              failure{ "20413", 1844345, 6 } })
        EXPECT_EQ(fault_at(sgp4(find_satellite(sets, each.sat, 0)), each.minutes),
                  each.code)
            << each.sat;
}

TEST(sgp4, gives_one_answer_whatever_was_asked_before)
{
    const element_set molniya =
        find_satellite(read_elements(published("SGP4-VER.TLE"), false).sets, "9880", 0);
    const sgp4 used(molniya);
    for (const double minutes : { 9000.0, -3000.0, 100.0, 5000.0, 4999.0, 20000.0 })
        EXPECT_EQ(used.after_minutes(minutes).position_m,
                  sgp4(molniya).after_minutes(minutes).position_m);
}
