// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/orbit/passes.h>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

// Elevation has one maximum in a turn round the Earth, or two in an eccentric orbit, so
// samples this far apart cannot hide one.
constexpr double sample_spacing_rad = 0.1;

/// Times are seconds from the span's start.
struct point {
    double time_s;
    double height_deg; ///< over the horizon
};

template <typename Height>
double crossing(Height&& height, const point& before, const point& after)
{
    uintmax_t most_rounds = 60;
    const auto is_fine = [](double a, double b) { return b - a < 1e-3; };
    const auto [a, b] = boost::math::tools::toms748_solve(height,
                                                          before.time_s,
                                                          after.time_s,
                                                          before.height_deg,
                                                          after.height_deg,
                                                          is_fine,
                                                          most_rounds);
    return (a + b) / 2;
}

/// The highest point between two times, or with `sign` -1 the lowest.
template <typename Height>
point extreme(Height&& height, double from_s, double to_s, double sign = 1)
{
    uintmax_t most_rounds = 60;
    const auto turned = [&](double share) {
        return -sign * height(from_s + share * (to_s - from_s));
    };
    const auto [share, value] =
        boost::math::tools::brent_find_minima(turned, 0.0, 1.0, 16, most_rounds);
    return { from_s + share * (to_s - from_s), -sign * value };
}

/// Turns points in time order, between which the height is monotonic, into passes.
class pass_collector
{
public:
    pass_collector(const satellite_view& view,
                   const time_span& span,
                   std::vector<pass>& passes)
        : d_view(view), d_span(span), d_passes(passes)
    {
    }

    utc_ns time_of(double time_s) const
    {
        return std::min(d_span.end, d_span.start + to_ns(time_s));
    }

    template <typename Height>
    void add(const point& next, Height&& height, double elevation_deg)
    {
        const bool is_up = next.height_deg > 0;
        if (is_up && !d_open) {
            d_open = pass{ d_last ? time_of(crossing(height, *d_last, next))
                                  : time_of(next.time_s),
                           0,
                           0,
                           -90 };
            d_open->up_at_start = d_open->aos == d_span.start;
        } else if (!is_up && d_open && d_last) {
            close(time_of(crossing(height, *d_last, next)));
        }
        if (d_open && elevation_deg > d_open->max_elevation_deg) {
            d_open->max_elevation_deg = elevation_deg;
            d_open->tca = time_of(next.time_s);
        }
        d_last = next;
    }

    void finish()
    {
        if (d_open && d_last)
            close(time_of(d_last->time_s));
    }

private:
    void close(utc_ns los)
    {
        pass done = d_open.value_or(pass{});
        d_open.reset();
        done.los = los;
        done.up_at_end = los >= d_span.end - 1000;
        const direction rise = d_view.at(done.aos).towards;
        const direction set = d_view.at(los).towards;
        done.aos_azimuth_deg = rise.azimuth_deg;
        done.los_azimuth_deg = set.azimuth_deg;
        // A mask may hide the top of the arc.
        for (const auto& [time, way] : { std::pair(done.aos, rise), std::pair(los, set) })
            if (way.elevation_deg > done.max_elevation_deg) {
                done.max_elevation_deg = way.elevation_deg;
                done.tca = time;
            }
        d_passes.push_back(done);
    }

    const satellite_view& d_view;
    const time_span& d_span;
    std::vector<pass>& d_passes;
    std::optional<point> d_last;
    std::optional<pass> d_open;
};

/// Samples the elevation, leaping over the times when the satellite cannot be up, and
/// refines each turning point: a grazing pass may lie wholly between two samples.
void search_level(const satellite_view& view,
                  const time_span& span,
                  double level_deg,
                  pass_collector& passes)
{
    const auto height = [&](double time_s) {
        return view.elevation_deg(passes.time_of(time_s)) - level_deg;
    };
    const auto emit = [&](const point& each) {
        passes.add(each, height, each.height_deg + level_deg);
    };
    const double end_s = span.length_s();
    // `middle` waits until the sample after it shows whether a turning point is near.
    std::optional<point> before;
    std::optional<point> middle;
    double emitted_s = -1;
    bool may_be_up = false;
    const auto settle =
        [&](const point& sample, double from_s, double to_s, double sign) {
            std::array<point, 2> both{ sample,
                                       sign == 0 ? sample
                                                 : extreme(height, from_s, to_s, sign) };
            if (both[1].time_s < both[0].time_s)
                std::swap(both[0], both[1]);
            for (const point& each : both)
                if (each.time_s > emitted_s)
                    emit(each), emitted_s = each.time_s;
        };
    const auto turning = [&](const point& sample, const point& left, const point& right) {
        if (may_be_up && sample.height_deg >= std::max(left.height_deg, right.height_deg))
            return 1.0;
        return sample.height_deg > 0 &&
                       sample.height_deg <= std::min(left.height_deg, right.height_deg)
                   ? -1.0
                   : 0.0;
    };

    bool was_near = false;
    for (double time_s = 0;;) {
        const auto outlook = view.outlook_at(passes.time_of(time_s), level_deg);
        const point after{ time_s, outlook.elevation_deg - level_deg };
        if (middle) {
            const point left = before.value_or(*middle);
            settle(*middle, left.time_s, time_s, turning(*middle, left, after));
        }
        before = std::exchange(middle, after);
        const double sample_s =
            std::clamp(sample_spacing_rad * outlook.turn_s, 10.0, 1200.0);
        const bool is_near = outlook.hidden_s < sample_s;
        may_be_up = is_near || std::exchange(was_near, is_near);
        was_near = is_near;
        if (time_s >= end_s) {
            const point left = before.value_or(after);
            settle(after, left.time_s, time_s, before ? turning(after, left, after) : 0);
            return;
        }
        time_s = std::min(end_s, time_s + std::max(sample_s, outlook.hidden_s));
    }
}

/// Walks a pass in steps too short to cross the mask unseen.
void search_mask(const satellite_view& view,
                 const time_span& span,
                 const pass& whole,
                 const horizon& skyline,
                 pass_collector& passes)
{
    const auto over_mask = [&](const direction& way) {
        return way.elevation_deg - skyline.at_deg(way.azimuth_deg);
    };
    const auto height = [&](double time_s) {
        return over_mask(view.at(passes.time_of(time_s)).towards);
    };
    const double top_s = to_seconds(whole.tca - span.start);
    const double end_s =
        std::min(span.length_s(), to_seconds(whole.los - span.start) + 0.01);
    for (double time_s = std::max(0.0, to_seconds(whole.aos - span.start) - 0.01);;) {
        const direction way = view.at(passes.time_of(time_s)).towards;
        passes.add({ time_s, over_mask(way) }, height, way.elevation_deg);
        if (time_s >= end_s)
            return;
        const double deg_per_s =
            separation_deg(way, view.at(span.start + to_ns(time_s + 1)).towards);
        const double free_deg =
            std::max(0.05, (way.elevation_deg - skyline.highest_deg()) / 4);
        time_s = std::min(time_s < top_s ? top_s : end_s,
                          time_s + std::clamp(free_deg / deg_per_s, 0.02, 120.0));
    }
}

/// Runs a search, and keeps what it found before the orbit failed.
template <typename Search>
pass_list collect(const satellite_view& view, const time_span& span, Search&& search)
{
    pass_list found;
    pass_collector passes(view, span, found.passes);
    try {
        search(passes);
        passes.finish();
    } catch (const orbit_error& error) {
        found.error = error.what();
    }
    return found;
}

} // namespace

horizon::horizon(double min_elevation_deg, std::vector<direction> mask)
    : d_mask(std::move(mask)),
      d_lowest_deg(min_elevation_deg),
      d_highest_deg(min_elevation_deg)
{
    require_range("the least elevation", min_elevation_deg, -90, 90);
    double mask_low_deg = d_mask.empty() ? -90 : 90;
    for (auto& each : d_mask) {
        require_range("a mask's azimuth", each.azimuth_deg, -180, 360);
        require_range("a mask's elevation", each.elevation_deg, -90, 90);
        each.azimuth_deg += each.azimuth_deg < 0 ? 360 : 0;
        mask_low_deg = std::min(mask_low_deg, each.elevation_deg);
        d_highest_deg = std::max(d_highest_deg, each.elevation_deg);
    }
    d_lowest_deg = std::max(d_lowest_deg, mask_low_deg);
    std::stable_sort(d_mask.begin(), d_mask.end(), [](const auto& a, const auto& b) {
        return a.azimuth_deg < b.azimuth_deg;
    });
    if (d_mask.empty())
        return;
    const direction first = d_mask.front();
    d_mask.insert(d_mask.begin(),
                  { d_mask.back().azimuth_deg - 360, d_mask.back().elevation_deg });
    d_mask.push_back({ first.azimuth_deg + 360, first.elevation_deg });
}

double horizon::at_deg(double azimuth_deg) const
{
    if (d_mask.empty())
        return d_lowest_deg;
    azimuth_deg = wrap_360(azimuth_deg);
    const auto after = std::upper_bound(
        d_mask.begin(),
        d_mask.end(),
        azimuth_deg,
        [](double wanted, const direction& each) { return wanted < each.azimuth_deg; });
    const direction& before = *(after - 1);
    const double share =
        (azimuth_deg - before.azimuth_deg) / (after->azimuth_deg - before.azimuth_deg);
    return std::max(d_lowest_deg,
                    before.elevation_deg +
                        share * (after->elevation_deg - before.elevation_deg));
}

pass_list
find_passes(const satellite_view& view, const time_span& span, const horizon& skyline)
{
    require_range("the span in hours", span.length_s() / 3600, 0, 24 * 366);
    pass_list level = collect(view, span, [&](pass_collector& passes) {
        view.orbit().require_survival(span.start);
        search_level(view, span, skyline.lowest_deg(), passes);
    });
    if (skyline.highest_deg() == skyline.lowest_deg())
        return level;
    pass_list masked = collect(view, span, [&](pass_collector& passes) {
        for (const pass& whole : level.passes)
            search_mask(view, span, whole, skyline, passes);
    });
    masked.error = level.error.empty() ? masked.error : level.error;
    return masked;
}

} // namespace gr::emscan
