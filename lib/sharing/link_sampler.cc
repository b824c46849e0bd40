// SPDX-License-Identifier: GPL-3.0-or-later
#include "link_sampler.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/propagation/clutter.h>
#include <boost/math/distributions/normal.hpp>
#include <boost/random/binomial_distribution.hpp>
#include <cstring>

namespace gr::emscan {
namespace {

// The bits of one random number that pick each value.
constexpr int turn_bits = 15;
constexpr int tilt_bits = 15;
constexpr int level_bits = 11;
constexpr int gain_bits = 7;
constexpr int wall_bits = 14;

// A haversine's exponent and first six bits number its cell, which is 0.5 % wide in
// angle. The least is 0.0035 degrees.
constexpr int dropped_bits = 17;
constexpr float least_haversine = 0x1p-30F;

uint32_t cell_of(float haversine)
{
    uint32_t bits = 0;
    std::memcpy(&bits, &haversine, sizeof bits);
    return bits >> dropped_bits;
}

double haversine(double angle_deg)
{
    return std::pow(std::sin(to_rad(angle_deg) / 2), 2);
}

/// `value` in the middle of each of so many equal parts of 0 to 1.
template <typename Item, typename Function>
std::vector<Item> tabulate(int bits, const Function& value)
{
    std::vector<Item> items;
    for (int i = 0; i < 1 << bits; ++i)
        items.push_back(static_cast<Item>(value((i + 0.5) / (1 << bits))));
    return items;
}

double within(const value_range& range, double share)
{
    return range.low + share * (range.high - range.low);
}

size_t take(uint64_t& word, int bits)
{
    const size_t value = word & ((uint64_t{ 1 } << bits) - 1);
    word >>= bits;
    return value;
}

} // namespace

/// SplitMix64, which can start anywhere. So each run has a stretch of its own.
class link_sampler::random_bits
{
public:
    using result_type = uint64_t;
    random_bits(uint64_t seed, uint64_t run) : d_state(seed)
    {
        d_state = (*this)() + (run << 32) * step;
    }
    static constexpr uint64_t min() { return 0; }
    static constexpr uint64_t max() { return UINT64_MAX; }
    uint64_t operator()()
    {
        uint64_t word = d_state += step;
        word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
        word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
        return word ^ (word >> 31);
    }

    int64_t some_of(int64_t count, double percent)
    {
        if (percent <= 0 || count == 0)
            return 0;
        return percent >= 100 ? count
                              : boost::random::binomial_distribution<int64_t>(
                                    count, percent / 100)(*this);
    }

private:
    static constexpr uint64_t step = 0x9e3779b97f4a7c15;
    uint64_t d_state;
};

link_sampler::link_sampler(const deployment& plan) : d_plan(plan)
{
    const transmitter_class& kind = plan.transmitter;
    const elevation_spread& spread = kind.elevations;
    require_range("a deployed antenna's gain in dBi", kind.gain_dbi.high, -50, 70);
    require_range("the sensor's elevation in degrees", plan.sensor_elevation_deg, 0, 90);
    d_turns =
        tabulate<float>(turn_bits, [](double share) { return haversine(180 * share); });
    d_usual =
        spread.is_aimed
            ? tilts_of({ plan.sensor_elevation_deg, plan.sensor_elevation_deg }, missing)
            : tilts_of(spread.usual_deg, spread.sigma_deg);
    d_steep = tilts_of(spread.steep_deg, missing);
    d_levels_mw = tabulate<float>(
        level_bits, [&](double share) { return from_db(within(kind.level_dbm, share)); });
    tabulate_gains();
    tabulate_walls();
}

std::vector<link_sampler::tilt> link_sampler::tilts_of(value_range range_deg,
                                                       double sigma_deg) const
{
    require_range("the lowest elevation in degrees", range_deg.low, -90, range_deg.high);
    require_range("the highest elevation in degrees", range_deg.high, -90, 90);
    const boost::math::normal unit;
    const double cut = sigma_deg > 0
                           ? cdf(unit, (range_deg.low - range_deg.high) / 2 / sigma_deg)
                           : missing;
    return tabulate<tilt>(tilt_bits, [&](double share) {
        const double angle_deg =
            std::isnan(cut)
                ? within(range_deg, share)
                : within(range_deg, 0.5) +
                      sigma_deg * quantile(unit, within({ cut, 1 - cut }, share));
        return tilt{ static_cast<float>(
                         haversine(angle_deg - d_plan.sensor_elevation_deg)),
                     static_cast<float>(std::cos(to_rad(angle_deg)) *
                                        std::cos(to_rad(d_plan.sensor_elevation_deg))) };
    });
}

void link_sampler::tabulate_gains()
{
    const transmitter_class& kind = d_plan.transmitter;
    const auto peaks_dbi = tabulate<double>(
        gain_bits, [&](double share) { return within(kind.gain_dbi, share); });
    std::vector<reference_pattern> antennas;
    for (const double peak_dbi : peaks_dbi)
        antennas.push_back(kind.antenna(kind.pattern, peak_dbi, d_plan.freq_hz));
    for (uint32_t cell = cell_of(least_haversine); cell <= cell_of(1); ++cell) {
        const uint32_t bits = cell << dropped_bits | 1U << (dropped_bits - 1);
        float middle = 0;
        std::memcpy(&middle, &bits, sizeof bits);
        const double angle_deg = to_deg(2 * std::asin(std::sqrt(std::min(middle, 1.0F))));
        for (size_t i = 0; i < antennas.size(); ++i)
            d_gains.push_back(static_cast<float>(
                from_db(antennas[i].gain_dbi(angle_deg) -
                        (kind.level_is == level_kind::power ? 0 : peaks_dbi[i]))));
    }
}

void link_sampler::tabulate_walls()
{
    const transmitter_class& kind = d_plan.transmitter;
    d_walls = tabulate<float>(wall_bits, [&](double share) {
        return from_db(kind.wall == wall_kind::fixed
                           ? -kind.wall_loss_db
                           : -building_entry_loss(d_plan.freq_hz,
                                                  d_plan.sensor_elevation_deg,
                                                  100 * share,
                                                  kind.wall == wall_kind::efficient)
                                  .loss_db);
    });
}

template <bool IsIndoor>
double link_sampler::add_up(random_bits& random,
                            const std::vector<tilt>& tilts,
                            int64_t count) const
{
    random_bits own = random; // a copy stays in a register
    double sum = 0;
    for (int64_t i = 0; i < count; ++i) {
        uint64_t word = own();
        const tilt& tilted = tilts[take(word, tilt_bits)];
        const float off_axis =
            tilted.rise + tilted.spread * d_turns[take(word, turn_bits)];
        const size_t cell =
            std::clamp(cell_of(off_axis), cell_of(least_haversine), cell_of(1)) -
            cell_of(least_haversine);
        float power = d_gains[cell << gain_bits | take(word, gain_bits)];
        power *= d_levels_mw[take(word, level_bits)];
        sum += IsIndoor ? power * d_walls[take(word, wall_bits)] : power;
    }
    random = own;
    return sum;
}

double link_sampler::total_mw(uint64_t seed, uint64_t run) const
{
    const transmitter_class& kind = d_plan.transmitter;
    random_bits random(seed, run);
    const int64_t active = random.some_of(d_plan.count, kind.active_percent);
    const int64_t steep = kind.elevations.is_aimed
                              ? 0
                              : random.some_of(active, kind.elevations.steep_percent);
    double sum = 0;
    for (const auto& [tilts, count] :
         { std::pair(&d_usual, active - steep), std::pair(&d_steep, steep) }) {
        const int64_t indoor = random.some_of(count, kind.indoor_percent);
        sum += add_up<true>(random, *tilts, indoor);
        sum += add_up<false>(random, *tilts, count - indoor);
    }
    return sum;
}

} // namespace gr::emscan
