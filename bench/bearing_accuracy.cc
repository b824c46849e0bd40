// SPDX-License-Identifier: GPL-3.0-or-later
// Bearing error and the honesty of its sigma, over textbook patterns.
#include "../tests/support/patterns.h"
#include <fmt/format.h>

using namespace patterns;

namespace {

constexpr int trials = 500;

void print_row(const std::string& name, const scan& setup, double over_floor_db)
{
    fmt::print("{:<14}{:>5}{:>6}{:>8}{:>7}",
               name,
               setup.beamwidth_deg,
               setup.step_deg,
               setup.scatter_db,
               over_floor_db);
    for (const double given_deg : { setup.beamwidth_deg, missing }) {
        const accuracy result = try_bearings(setup, over_floor_db, { given_deg }, trials);
        fmt::print("  |{:6.2f}{:6.2f}{:7.1f}{:7.1f}{:7.1f}",
                   result.rms_deg,
                   result.mean_sigma_deg,
                   100 * result.within_two_sigma,
                   100 * result.missed,
                   100 * result.spurious);
    }
    fmt::print("\n");
}

} // namespace

int main()
{
    const char* columns = "  |   rms sigma in 2s% miss% extra%";
    fmt::print("{:40}  | {:32}  | {}\n", "", "beamwidth given", "beamwidth estimated");
    fmt::print("pattern        beam  step scatter excess{}{}\n", columns, columns);
    const std::vector<std::pair<std::string, shape>> shapes{ { "gaussian", gaussian },
                                                             { "cosine", cosine },
                                                             { "line aperture",
                                                               line_aperture },
                                                             { "dish", dish } };
    for (const auto& [name, pattern] : shapes)
        for (const double over_floor_db : { 10, 15, 25, 50 })
            print_row(name, { pattern }, over_floor_db);
    print_row("gaussian", { gaussian, 30, 15, 1 }, 25);
    print_row("gaussian", { gaussian, 30, 15, 2 }, 25);
    print_row("dish", { dish, 30, 15, 2 }, 25);
    print_row("dish", { dish, 30, 5, 0.5 }, 25);
    print_row("dish", { dish, 30, 30, 0.5 }, 25);
    print_row("dish", { dish, 10, 15, 0.5 }, 25);
    print_row("cosine", { cosine, 60, 15, 0.5 }, 25);
    print_row("cosine", { cosine, 90, 45, 0.5 }, 25);

    fmt::print("\nflat scans of 24 directions that gave a bearing\n");
    std::mt19937 random(1);
    for (const double scatter_db : { 0.5, 1.0, 2.0, 3.0 }) {
        int fooled = 0;
        for (int trial = 0; trial < trials; ++trial)
            fooled +=
                find_beams(scan{ gaussian, 30, 15, scatter_db }.turn({}, random), {})
                        .empty()
                    ? 0
                    : 1;
        fmt::print("scatter {:.1f} dB: {} of {}\n", scatter_db, fooled, trials);
    }
}
