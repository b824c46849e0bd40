// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/orbit/earth_rotation.h>
#include <array>

namespace gr::emscan {

double sidereal_angle_rad(utc_ns ut1)
{
    constexpr utc_ns j2000 = 946'728'000'000'000'000;
    constexpr int64_t day_ns = 86'400'000'000'000;
    // Whole days are whole turns here, and leaving them out keeps the precision.
    const double of_day_s = to_seconds((ut1 - j2000) % day_ns);
    const double centuries = to_seconds(ut1 - j2000) / (86400.0 * 36525);
    const double angle_s =
        67310.54841 + of_day_s +
        centuries * (8640184.812866 + centuries * (0.093104 - 6.2e-6 * centuries));
    return to_rad(wrap_360(angle_s / 240));
}

state_vector to_earth_fixed(const state_vector& inertial, utc_ns ut1)
{
    const double angle_rad = sidereal_angle_rad(ut1);
    const double sine = std::sin(angle_rad);
    const double cosine = std::cos(angle_rad);
    const auto turned = [&](const vector3& a) {
        return vector3{ cosine * a[0] + sine * a[1], cosine * a[1] - sine * a[0], a[2] };
    };
    const auto& [place, speed] = inertial;
    return { turned(place),
             turned({ speed[0] + earth_turn_rad_per_s * place[1],
                      speed[1] - earth_turn_rad_per_s * place[0],
                      speed[2] }) };
}

double ut1_minus_utc_s(utc_ns time)
{
    // From the IERS, in hundredths of a second, on each 1 January and 1 July from 2000.
    static constexpr std::array table{ 36,  20,  9,   -3,  -12, -23, -29, -37, -39, -47,
                                       -50, -62, 34,  19,  4,   -16, -27, -44, 41,  23,
                                       11,  -6,  -14, -29, -42, 41,  28,  6,   -10, -30,
                                       -46, 32,  8,   -21, 59,  36,  22,  7,   -4,  -17,
                                       -18, -24, -18, -17, -11, -7,  -1 };
    if (time < to_utc({ 2000 }) || time >= to_utc({ 2023 }))
        return 0;
    const auto start_of = [](size_t half) {
        return to_utc({ 2000 + static_cast<int>(half / 2), half % 2 == 0 ? 1 : 7 });
    };
    // No half of a year is longer than 184 days, so this is the right one or the one
    // before.
    auto half = static_cast<size_t>(to_seconds(time - start_of(0)) / (184 * 86400));
    while (start_of(half + 1) <= time)
        ++half;
    const int change = table[half + 1] - table[half];
    const int leap_second = change > 50 ? 100 : 0;
    const double share = to_seconds(time - start_of(half)) /
                         to_seconds(start_of(half + 1) - start_of(half));
    return (table[half] + share * (change - leap_second)) / 100;
}

} // namespace gr::emscan
